entity:
  name: LineItem
  grain: { level: ATOMIC, key: [l_orderkey, l_linenumber] }
  attributes:
    - { name: l_orderkey, type: Integer }
    - { name: l_partkey, type: Integer }
    - { name: l_suppkey, type: Integer }
    - { name: l_linenumber, type: Integer }
    - { name: l_quantity, type: "Decimal(15,2)" }
    - { name: l_extendedprice, type: "Decimal(15,2)" }
    - { name: l_discount, type: "Decimal(15,2)" }
    - { name: l_tax, type: "Decimal(15,2)" }
    - { name: l_returnflag, type: String }
    - { name: l_linestatus, type: String }
    - { name: l_shipdate, type: Date }
    - { name: l_commitdate, type: Date }
    - { name: l_receiptdate, type: Date }
    - { name: l_shipinstruct, type: String }
    - { name: l_shipmode, type: String }
    - { name: l_comment, type: String }
  relationships:
    - name: order
      target: Orders
      cardinality: "N:1"
      join_key: l_orderkey
    - name: part
      target: Part
      cardinality: "N:1"
      join_key: l_partkey
    - name: supplier
      target: Supplier
      cardinality: "N:1"
      join_key: l_suppkey
    - name: supply
      target: PartSupp
      cardinality: "N:1"
      join_key: [l_partkey, l_suppkey]
    - name: order_lines
      target: LineItem
      cardinality: "1:N"
      join_key: l_orderkey
