import { compile } from '@/lib/compiler/compile';
import { loadProject } from '@/lib/project/load';

export const modelOf = (text: string) => compile(loadProject({ 'cdme_config.yaml': text }));

export const SHOP = `
entity:
  name: Customer
  grain: { key: [id] }
  attributes:
    - { name: id, type: String }
    - { name: referrer_id, type: String }
  relationships:
    - { name: orders, target: Order, cardinality: "1:N", join_key: id, target_key: customer_id }
    - { name: referrer, target: Customer, cardinality: "N:1", join_key: referrer_id }
---
entity:
  name: Order
  grain: { key: [region, number] }
  attributes:
    - { name: region, type: String }
    - { name: number, type: Integer }
    - { name: customer_id, type: String }
    - { name: payer_id, type: String }
    - { name: total, type: "Decimal(18,2)" }
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
    - { name: payer, target: Customer, cardinality: "N:1", join_key: payer_id }
    - { name: lines, target: Line, cardinality: "1:N", join_key: [region, number] }
---
entity:
  name: Line
  grain: { key: [region, number, position] }
  attributes:
    - { name: position, type: Integer }
    - { name: region, type: String }
    - { name: number, type: Integer }
---
binding:
  entity: Customer
  physical: { type: CSV, location: data/customers.csv }
---
mapping:
  name: totals
  source: { entity: Order }
  target: { entity: Totals, grain: { key: [region] } }
  morphisms:
    - { name: each_line, type: TRAVERSE, path: lines }
  projections:
    - { name: region, source: region }
    - { name: total, source: total, aggregation: SUM }
`;
