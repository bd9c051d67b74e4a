entity:
  name: PartSupp
  grain: { level: ATOMIC, key: [ps_partkey, ps_suppkey] }
  attributes:
    - { name: ps_partkey, type: Integer }
    - { name: ps_suppkey, type: Integer }
    - { name: ps_availqty, type: Integer }
    - { name: ps_supplycost, type: "Decimal(15,2)" }
    - { name: ps_comment, type: String }
  relationships:
    - name: part
      target: Part
      cardinality: "N:1"
      join_key: ps_partkey
    - name: supplier
      target: Supplier
      cardinality: "N:1"
      join_key: ps_suppkey
    - name: lines
      target: LineItem
      cardinality: "1:N"
      join_key: [ps_partkey, ps_suppkey]
      target_key: [l_partkey, l_suppkey]
