# A test gives a mapping a few rows and says where each must end up.
test:
  name: cancelled_and_unknown_customers
  description: A cancelled order is filtered, an unknown customer is an error, and the rest add up.
  mapping: order_summary
  epoch: "2024-12-15"
  given:
    Order:
      - { order_id: A, customer_id: C1, order_date: "2024-12-15", status: SHIPPED, channel: WEB, total_amount: 10.50 }
      - { order_id: B, customer_id: C1, order_date: "2024-12-15", status: PENDING, channel: EDI, total_amount: 4.25 }
      - { order_id: C, customer_id: C1, order_date: "2024-12-15", status: CANCELLED, channel: WEB, total_amount: 99.00 }
      - { order_id: D, customer_id: C2, order_date: "2024-12-15", status: SHIPPED, channel: WEB, total_amount: 7.00 }
    Customer:
      - { customer_id: C1, name: Alder Logistics }
  expect:
    output:
      - customer_id: C1
        order_date: "2024-12-15"
        customer_name: Alder Logistics
        order_count: 2
        total_amount: 14.75
        web_amount: 10.50
    filtered: [C]
    errors:
      - { key: D, code: TARGET_MISSING }
