import { expect } from 'vitest';
import { applyChanges } from '../../project/edit/apply';
import { compileFiles, entity } from '../../run/testing/fixture';

const to = (name, target, cardinality, key, more = {}) => ({ name, target, cardinality, join_key: key, ...more });

/** A model with one of each kind of relationship. */
export const SHOP = [
  entity(
    'Order',
    {
      id: 'String',
      customer_id: 'String',
      day: 'Date',
      total: { type: 'Decimal(18,2)', semantic_type: 'Money' },
      weight: { type: 'Decimal(9,3)', semantic_type: 'Mass' },
      status: { type: 'String', allowed_values: ['OPEN', 'CANCELLED'] },
      tags: 'Array<String>',
    },
    {
      relationships: [
        to('customer', 'Customer', 'N:1', 'customer_id'),
        to('lines', 'Line', '1:N', 'id', { target_key: 'order_id' }),
        to('scans', 'Scan', '1:N', 'id', { target_key: 'order_id' }),
        to('invoice', 'Invoice', '1:1', 'id', { target_key: 'order_id' }),
      ],
    },
  ),
  entity(
    'Customer',
    { id: 'String', name: 'String', credit: 'Decimal(18,2)' },
    { relationships: [to('orders', 'Order', '1:N', 'id', { target_key: 'customer_id' })] },
  ),
  entity('Line', { id: 'Integer', order_id: 'String', sku: 'String', amount: 'Decimal(18,2)' }),
  entity('Scan', { id: 'Integer', order_id: 'String', day: 'Date' }, { epoch: 'day' }),
  entity('Invoice', { id: 'Integer', order_id: 'String', fee: 'Integer' }),
].join('');

/** A mapping from Order, with its steps and projections as lines of YAML. */
export const from = (key: string, steps: string[], projections: string[], more = '') =>
  `mapping:\n  name: m\n  source: {entity: Order}\n  target: {entity: Out, grain: {key: [${key}]}}\n  morphisms:${steps.map((step) => `\n    - {${step}}`).join('') || ' []'}\n  projections:${projections.map((each) => `\n    - {${each}}`).join('')}\n${more}`;

/** Compiles text beside the shop. `«CODE text»` marks where a diagnostic belongs, and there must be no other. */
export function check(marked: string) {
  const wanted = [];
  let removed = 0;
  const text = marked.replace(/«(\w+) (.*?)»/gs, (whole, code, inner, at) => {
    wanted.push({ code, text: inner, start: at - removed });
    removed += whole.length - inner.length;
    return inner;
  });
  const files = { 'cdme_config.yaml': SHOP, 'm.yaml': text };
  const compilation = compileFiles(files);
  const found = compilation.diagnostics.map(({ code, span }) => ({
    code,
    text: files[span.file].slice(span.start, span.end),
    start: span.start,
  }));
  expect(found).toEqual(wanted);
  return { ...compilation, files };
}

/** The text after the first diagnostic's fix of that title, which must leave no diagnostic. */
export function mend(marked: string, title: RegExp) {
  const { diagnostics, files } = check(marked);
  const mended = applyChanges(files, diagnostics[0].fixes.find((fix) => title.test(fix.title)).changes);
  expect(compileFiles(mended).diagnostics).toEqual([]);
  return mended['m.yaml'];
}
