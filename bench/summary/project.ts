/** The order summary: the active orders of one month, with their customer, added up for each customer and day. */
export const EPOCH = '2024-12';

export const summaryYaml = (format: 'CSV' | 'PARQUET'): string => `cdme: { version: "1.0" }
---
entity:
  name: Order
  grain: { level: ATOMIC, key: [order_id] }
  attributes:
    - { name: order_id, type: String }
    - { name: customer_id, type: String, nullable: false }
    - { name: order_date, type: Date, nullable: false }
    - { name: total_amount, type: "Decimal(18,2)", nullable: false, refinement: value > 0 }
    - { name: status, type: String, nullable: false, allowed_values: [PENDING, CONFIRMED, SHIPPED, DELIVERED, CANCELLED] }
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
---
binding:
  entity: Order
  physical: { type: ${format}, location: data/orders.${format.toLowerCase()} }
  boundaries: { epoch: { field: order_date } }
---
entity:
  name: Customer
  grain: { level: ATOMIC, key: [customer_id] }
  attributes:
    - { name: customer_id, type: String }
    - { name: name, type: String }
---
binding:
  entity: Customer
  physical: { type: ${format}, location: data/customers.${format.toLowerCase()} }
---
mapping:
  name: order_summary
  source: { entity: Order, epoch: "\${epoch}" }
  target: { entity: DailyOrderSummary, grain: { level: DAILY, key: [customer_id, order_date] } }
  morphisms:
    - { name: filter_active, type: FILTER, predicate: "status != 'CANCELLED'" }
    - { name: enrich_customer, type: TRAVERSE, path: customer }
  projections:
    - { name: customer_id, source: customer.customer_id }
    - { name: order_date, source: order_date }
    - { name: customer_name, source: customer.name }
    - { name: order_count, source: order_id, aggregation: COUNT }
    - { name: total_amount, source: total_amount, aggregation: SUM }
  validations:
    - { name: amount_positive, expression: total_amount > 0 }
`;

const draw = (what: string, below: number): string => `(hash(xor(hash(n), hash('${what}'))) % ${below})::BIGINT`;

/**
 * A hundred orders for each customer, over ten days of the epoch. A tenth are cancelled; one in 500 has a negative amount,
 * and one in 500 a customer who does not exist. The keys are in no order, as after an export from a database.
 */
export function summaryTables(rows: number): { orders: string; customers: string } {
  const customers = Math.ceil(rows / 100);
  const customer = (number: string): string => `'C' || lpad((${number})::VARCHAR, 7, '0')`;
  return {
    orders: `SELECT 'O' || lpad((n * 48271 % 2147483647)::VARCHAR, 10, '0') AS order_id,
      ${customer(`CASE WHEN ${draw('orphan', 500)} = 0 THEN ${customers} ELSE ${draw('customer', customers)} END`)} AS customer_id,
      DATE '2024-12-01' + (n * 10 // ${rows + 1})::INTEGER AS order_date,
      ((1 + ${draw('amount', 100_000)}) * CASE WHEN ${draw('refund', 500)} = 0 THEN -0.01 ELSE 0.01 END)::DECIMAL(18,2) AS total_amount,
      CASE WHEN ${draw('cancelled', 10)} = 0 THEN 'CANCELLED' ELSE ['PENDING', 'CONFIRMED', 'SHIPPED', 'DELIVERED'][1 + ${draw('status', 4)}] END AS status
      FROM range(1, ${rows + 1}) numbers(n)`,
    customers: `SELECT ${customer('n')} AS customer_id, 'Trading company ' || n AS name FROM range(${customers}) numbers(n)`,
  };
}

/** The same rows in plain SQL. It leaves out the bad records, as it must to agree, but neither counts nor keeps them. */
export const summarySql = (orders = 'orders', customers = 'customers'): string => `
SELECT c.customer_id, o.order_date, c.name AS customer_name, count(*) AS order_count, sum(o.total_amount) AS total_amount
FROM ${orders} o JOIN ${customers} c USING (customer_id)
WHERE o.order_date BETWEEN DATE '2024-12-01' AND DATE '2024-12-31' AND o.status <> 'CANCELLED' AND o.total_amount > 0
GROUP BY c.customer_id, o.order_date, c.name`;
