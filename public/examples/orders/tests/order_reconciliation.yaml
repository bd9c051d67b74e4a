test:
  name: order_without_lines_is_a_mismatch
  mapping: order_reconciliation
  epoch: "2024-12-15"
  given:
    Order:
      - { order_id: A, customer_id: C1, order_date: "2024-12-15", status: SHIPPED, total_amount: 12.00 }
      - { order_id: B, customer_id: C1, order_date: "2024-12-15", status: SHIPPED, total_amount: 5.00 }
    LineItem:
      - { order_id: A, line_no: 1, product_id: P1, quantity: 2, unit_price: 3.50 }
      - { order_id: A, line_no: 2, product_id: P2, quantity: 1, unit_price: 5.00 }
  expect:
    output:
      - { order_id: B, line_count: 0, total_amount: 5.00, line_total: 0.00, difference: 5.00 }
    filtered: [A]
    errors: []
