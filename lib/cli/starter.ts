/** The project that `cdme init` writes: small enough to check by eye, with one filtered record and one bad one. */
export function starterFiles(name: string): Record<string, string> {
  return {
    'cdme_config.yaml': `cdme:
  version: "1.0"
  name: ${JSON.stringify(name)}
  execution:
    # A run fails when more than this share of its records have an error.
    error_threshold: 0.1
`,
    'ldm/customer.yaml': `entity:
  name: Customer
  grain: { level: ATOMIC, key: [customer_id] }
  attributes:
    - { name: customer_id, type: String }
    - { name: name, type: String, nullable: false }
    - { name: credit_limit, type: "Decimal(18,2)" }
`,
    'ldm/order.yaml': `entity:
  name: Order
  grain: { level: ATOMIC, key: [order_id] }
  attributes:
    - { name: order_id, type: String }
    - { name: customer_id, type: String, nullable: false }
    - { name: order_date, type: Date, nullable: false }
    - { name: status, type: String, allowed_values: [OPEN, SHIPPED, CANCELLED] }
    - { name: amount, type: "Decimal(18,2)", nullable: false }
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
`,
    'pdm/bindings.yaml': `binding:
  entity: Customer
  physical: { type: CSV, location: data/customers.csv }
---
binding:
  entity: Order
  physical: { type: CSV, location: data/orders.csv }
`,
    'mappings/order_summary.yaml': `mapping:
  name: order_summary
  description: Revenue per customer, without cancelled orders.
  source:
    entity: Order
  target:
    entity: OrderSummary
    grain: { level: CUSTOMER, key: [customer_id] }
  morphisms:
    - name: drop_cancelled
      type: FILTER
      predicate: status != 'CANCELLED'
    - name: find_customer
      type: TRAVERSE
      path: customer
  projections:
    - { name: customer_id, source: customer.customer_id }
    - { name: customer_name, source: customer.name }
    - { name: orders, aggregation: COUNT }
    - { name: revenue, source: amount, aggregation: SUM }
`,
    'tests/order_summary.yaml': `test:
  name: cancelled_orders_bring_no_revenue
  mapping: order_summary
  given:
    Customer:
      - { customer_id: C1, name: Harbour Freight Lines }
    Order:
      - { order_id: A, customer_id: C1, order_date: "2025-03-03", status: SHIPPED, amount: 10.50 }
      - { order_id: B, customer_id: C1, order_date: "2025-03-03", status: CANCELLED, amount: 99.00 }
  expect:
    output:
      - { customer_id: C1, revenue: 10.50 }
    filtered: [B]
`,
    'data/customers.csv': `customer_id,name,credit_limit
C1,Harbour Freight Lines,5000.00
C2,Alpine Optics,2500.00
C3,Lantern Foods,1000.00
`,
    'data/orders.csv': `order_id,customer_id,order_date,status,amount
O1,C1,2025-03-03,SHIPPED,120.00
O2,C1,2025-03-03,SHIPPED,80.50
O3,C2,2025-03-03,OPEN,310.00
O4,C3,2025-03-04,CANCELLED,45.00
O5,C2,2025-03-04,SHIPPED,99.99
O6,C1,2025-03-04,OPEN,15.25
O7,C3,2025-03-04,SHIPPED,62.40
O8,C9,2025-03-05,SHIPPED,200.00
O9,C3,2025-03-05,OPEN,18.60
O10,C2,2025-03-05,SHIPPED,140.01
O11,C1,2025-03-05,SHIPPED,34.25
O12,C3,2025-03-06,SHIPPED,19.00
`,
    '.gitignore': 'runs/\n',
  };
}
