import { compile } from '@/lib/compiler/compile';
import { applyChanges } from '@/lib/project/edit/apply';
import { printDocument, type DocumentValue } from '@/lib/project/edit/documents';
import { loadProject } from '@/lib/project/load';
import type { Outcome, Subject } from '../gestures/subject';
import { tableOf, type Table } from '../gestures/table';

const MODEL = `
cdme: { version: "1.0" }
---
entity:
  name: Order
  grain: { level: ATOMIC, key: [order_id] }
  attributes:
    - { name: order_id, type: Integer }
    - { name: customer_id, type: String }
    - { name: order_date, type: Date }
    - { name: status, type: String, allowed_values: [OPEN, CANCELLED] }
    - { name: currency, type: String }
    - { name: total, type: "Decimal(18,2)" }
    - { name: Gift Note, type: String }
    - { name: paid, type: Boolean }
    - { name: tags, type: Array<String> }
  relationships:
    - { name: customer, target: Customer, cardinality: "N:1", join_key: customer_id }
    - { name: lines, target: Line, cardinality: "1:N", join_key: order_id }
    - { name: rate, target: Rate, cardinality: "N:1", join_key: currency }
---
entity:
  name: Customer
  grain: { level: ATOMIC, key: [customer_id] }
  attributes:
    - { name: customer_id, type: String }
    - { name: name, type: String }
    - { name: region_id, type: Integer }
    - { name: credit_limit, type: "Decimal(18,2)" }
  relationships:
    - { name: region, target: Region, cardinality: "N:1", join_key: region_id }
    - { name: orders, target: Order, cardinality: "1:N", join_key: customer_id }
---
entity:
  name: Region
  grain: { level: ATOMIC, key: [region_id] }
  attributes:
    - { name: region_id, type: Integer }
    - { name: name, type: String }
---
entity:
  name: Line
  grain: { level: ATOMIC, key: [order_id, line_no] }
  attributes:
    - { name: order_id, type: Integer }
    - { name: line_no, type: Integer }
    - { name: quantity, type: Integer }
---
entity:
  name: Rate
  grain: { level: ATOMIC, key: [currency] }
  attributes:
    - { name: currency, type: String }
    - { name: day, type: Date }
    - { name: usd, type: Double }
---
binding:
  entity: Rate
  physical: { type: CSV, location: data/rates.csv }
  boundaries: { epoch: { type: PARTITION_FILTER, field: day } }
  generation_grain: SNAPSHOT
---
aggregator:
  name: RATIO
  inputs: [value, base]
  state:
    - { name: above, source: value, aggregation: MAX }
    - { name: below, source: base, aggregation: MAX }
  finish: above / below
`;

const STARTER = {
  name: 'summary',
  source: { entity: 'Order' },
  target: { entity: 'Summary', grain: { key: [] } },
  projections: [{ name: 'records', aggregation: 'COUNT' }],
};

/** A mapping over a small shop. Each gesture edits its real text, which is then compiled again. */
export function bench(mapping: Partial<DocumentValue<'mapping'>> = {}, more = '') {
  const open = (files: Record<string, string>): Subject => {
    const model = compile(loadProject(files));
    return { model, mapping: [...model.mappings.values()][0]! };
  };
  let subject = open({
    'cdme_config.yaml': MODEL + more,
    'mappings/m.yaml': printDocument('mapping', { ...STARTER, ...mapping }),
  });
  const make = (gesture: (subject: Subject) => Outcome): Outcome => {
    const outcome = gesture(subject);
    subject = open(applyChanges(subject.model.project.files, outcome.changes));
    return outcome;
  };
  return {
    make,
    onTable: (gesture: (table: Table) => Outcome, step?: string) => make((now) => gesture(tableOf(now, step))),
    subject: () => subject,
    document: () => subject.mapping.document.value,
    steps: () => subject.mapping.document.value.morphisms ?? [],
    problems: () => subject.model.diagnostics.map(({ code, message }) => `${code}: ${message}`),
  };
}
