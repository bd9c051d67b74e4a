entity:
  name: Supplier
  grain: { level: ATOMIC, key: [s_suppkey] }
  attributes:
    - { name: s_suppkey, type: Integer }
    - { name: s_name, type: String }
    - { name: s_address, type: String }
    - { name: s_nationkey, type: Integer }
    - { name: s_phone, type: String }
    - { name: s_acctbal, type: "Decimal(15,2)" }
    - { name: s_comment, type: String }
  relationships:
    - name: nation
      target: Nation
      cardinality: "N:1"
      join_key: s_nationkey
