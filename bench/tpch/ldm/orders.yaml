entity:
  name: Orders
  grain: { level: ATOMIC, key: [o_orderkey] }
  attributes:
    - { name: o_orderkey, type: Integer }
    - { name: o_custkey, type: Integer }
    - { name: o_orderstatus, type: String }
    - { name: o_totalprice, type: "Decimal(15,2)" }
    - { name: o_orderdate, type: Date }
    - { name: o_orderpriority, type: String }
    - { name: o_clerk, type: String }
    - { name: o_shippriority, type: Integer }
    - { name: o_comment, type: String }
  relationships:
    - name: customer
      target: Customer
      cardinality: "N:1"
      join_key: o_custkey
    - name: lines
      target: LineItem
      cardinality: "1:N"
      join_key: o_orderkey
      target_key: l_orderkey
