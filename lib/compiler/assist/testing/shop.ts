/** A small project that uses each kind of name in each kind of place. */
export const SHOP = {
  'cdme_config.yaml': 'cdme:\n  version: "1.0"\n',
  'types/types.yaml': `type: { name: Money, base: "Decimal(18,2)", refinement: value >= 0 }
---
aggregator:
  name: SPREAD
  inputs: [value, floor]
  state:
    - { name: high, source: value, aggregation: MAX, where: value > floor }
    - { name: low, source: value, aggregation: MIN }
  finish: high - low
`,
  'ldm/model.yaml': `entity:
  name: Order
  description: One checkout.
  grain: { level: ATOMIC, key: [order_id] }
  attributes:
    - { name: order_id, type: String }
    - { name: customer_id, type: String }
    - { name: day, type: Date }
    - { name: total, type: Money, semantic_type: Money }
    - { name: status, type: String, allowed_values: [OPEN, PAID] }
    - { name: Ship To, type: "Struct<city: String>" }
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
    - { name: lines, target: Line, cardinality: "1:N", join_key: order_id } # implied target key
---
entity:
  name: Customer
  grain: { key: [id] }
  attributes:
    - { name: id, type: String }
    - { name: name, type: String }
---
entity:
  name: Line
  attributes:
    - { name: order_id, type: String }
    - { name: quantity, type: Integer }
`,
  'pdm/bindings.yaml': `binding:
  entity: Order
  physical:
    type: JSON
    location: orders.json
    columns: { total: Amount }
  boundaries: { epoch: { field: day } }
---
binding: { entity: Customer, physical: { type: CSV, location: customers.csv } }
---
binding: { entity: Line, physical: { type: CSV, location: lines.csv } }
`,
  'mappings/daily.yaml': `mapping:
  name: daily
  source: { entity: Order }
  target: { entity: Daily, grain: { level: DAILY, key: [day, buyer] } }
  morphisms:
    # Unpaid orders earn nothing.
    - name: paid
      type: FILTER
      predicate: "Order.status = 'PAID' AND total > 0"
    - name: who
      type: TRAVERSE
      path: customer
    - name: count_units
      type: FOLD
      path: lines
      fields:
        - { name: units, source: lines.quantity, aggregation: SUM }
    - name: work_out
      type: DERIVE
      fields:
        - { name: doubled, source: CAST(total * 2 AS Money) }
        - { name: more, source: doubled + total }
  projections:
    - { name: day, source: day }
    - { name: buyer, source: customer.name }
    - { name: revenue, source: more, aggregation: SUM, per: Order }
    - { name: buyers, source: customer.id, aggregation: COUNT, per: customer }
    - { name: spread, source: units, aggregation: SPREAD, with: { floor: 0 } }
  validations:
    - { name: positive, expression: revenue > 0 }
`,
  'mappings/overall.yaml': `mapping:
  name: overall
  source: { entity: Daily }
  target: { entity: Overall, grain: { key: [] } }
  projections:
    - { name: revenue, source: revenue, aggregation: SUM }
    - { name: latest, source: buyer, aggregation: LAST, with: { order_by: day DESC } }
`,
  'tests/daily.yaml': `test:
  name: one_order
  mapping: daily
  given:
    Order:
      - { order_id: a, customer_id: c, day: "2024-01-01", total: 1.50, status: PAID }
  expect:
    output:
      - { day: "2024-01-01", revenue: 4.50 }
`,
};

/** An offset in a file: where `|` stands in a piece of its text. */
export function offsetOf(text: string, marked: string): number {
  const start = text.indexOf(marked.replace('|', ''));
  if (start === -1) throw new Error(`The text has no "${marked}".`);
  return start + marked.indexOf('|');
}
