entity:
  name: Customer
  grain: { level: ATOMIC, key: [c_custkey] }
  attributes:
    - { name: c_custkey, type: Integer }
    - { name: c_name, type: String }
    - { name: c_address, type: String }
    - { name: c_nationkey, type: Integer }
    - { name: c_phone, type: String }
    - { name: c_acctbal, type: "Decimal(15,2)" }
    - { name: c_mktsegment, type: String }
    - { name: c_comment, type: String }
  relationships:
    - name: nation
      target: Nation
      cardinality: "N:1"
      join_key: c_nationkey
    - name: orders
      target: Orders
      cardinality: "1:N"
      join_key: c_custkey
      target_key: o_custkey
