entity:
  name: Order
  description: One order, as the shop exported it.
  grain:
    level: ATOMIC
    key: [order_id]
  # A record that breaks one of these rules goes to the errors, with its raw values.
  attributes:
    - { name: order_id, type: String }
    - { name: customer_id, type: String, nullable: false }
    - { name: order_date, type: Date, nullable: false }
    - name: status
      type: String
      nullable: false
      allowed_values: [PENDING, CONFIRMED, SHIPPED, DELIVERED, CANCELLED]
    - { name: channel, type: String, allowed_values: [WEB, EDI, PHONE] }
    - { name: total_amount, type: Money, nullable: false }
  # Cardinalities let the compiler refuse a sum that would count a value twice.
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
    - { name: line_items, target: LineItem, cardinality: "1:N", join_key: order_id }
