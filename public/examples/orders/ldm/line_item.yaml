entity:
  name: LineItem
  description: One product on one order.
  grain:
    level: ATOMIC
    key: [order_id, line_no]
  attributes:
    - { name: order_id, type: String }
    - { name: line_no, type: Integer }
    - { name: product_id, type: String, nullable: false }
    - { name: quantity, type: Integer, nullable: false, refinement: value > 0 }
    - { name: unit_price, type: Money, nullable: false }
  relationships:
    - { name: product, target: Product, cardinality: "N:1", join_key: product_id }
