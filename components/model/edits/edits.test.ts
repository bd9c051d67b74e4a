import { describe, expect, it } from 'vitest';
import { applyChanges } from '@/lib/project/edit/apply';
import { modelOf, SHOP } from '../testing/models';
import { readAttribute } from './attribute-text';
import { addRelationship, setJoinBothWays, setKey, setValue } from './changes';
import { proposeRelationship } from './propose-relationship';
import { removalOf } from './removal';
import { entityNamed } from './subject';

const { project } = modelOf(SHOP);
const bare = modelOf(SHOP.split('---\nmapping')[0].replace(/ {2}relationships:\n( {4}.*\n)+/g, '')).project;
const after = (from, changes) => modelOf(applyChanges(from.files, changes)['cdme_config.yaml']);
const relationships = (model, entity) => entityNamed(model.project, entity).value.relationships ?? [];

describe('a proposed relationship', () => {
  it.each([
    ['Order', 'customer_id', 'Customer', 'id', 'N:1', 'customer', 'orders', 1],
    ['Customer', 'id', 'Order', 'payer_id', '1:N', 'orders', 'payer', 1],
    ['Customer', 'referrer_id', 'Customer', 'id', 'N:1', 'referrer', 'customers', 1],
    ['Line', 'number', 'Order', 'number', 'N:1', 'order', 'lines', 2],
    ['Order', 'region', 'Line', undefined, '1:N', 'lines', 'order', 2],
    ['Order', undefined, 'Customer', undefined, 'N:1', 'customer', 'orders', 1],
  ])(
    'from %s.%s to %s.%s is %s, and compiles with its reverse',
    (own, attribute, other, partner, cardinality, name, reverseName, pairs) => {
      const [from, to] = [entityNamed(bare, own), entityNamed(bare, other)];
      const draft = proposeRelationship(from.value, attribute, to.value, partner);
      expect(draft).toMatchObject({ cardinality, name, reverseName, pairs: { length: pairs } });
      const model = after(bare, addRelationship(from, to, draft, true));
      expect(model.diagnostics).toEqual([]);
      expect([...model.entities.values()].flatMap((entity) => entity.relationships)).toHaveLength(2);
    },
  );

  it('takes no name that is in use', () => {
    const [order, customer] = [entityNamed(project, 'Order').value, entityNamed(project, 'Customer').value];
    expect(proposeRelationship(order, 'payer_id', customer, 'id')).toMatchObject({
      name: 'payer_2',
      reverseName: 'payer_orders',
    });
  });
});

describe('changes', () => {
  it('change a join and its reverse together', () => {
    const document = entityNamed(project, 'Order');
    const side = { document, index: 0, relationship: document.value.relationships[0] };
    const model = after(
      project,
      setJoinBothWays(project, side, { pairs: [['region', 'id']], cardinality: '1:1' }, ['id']),
    );
    expect(relationships(model, 'Order')[0]).toEqual({
      name: 'customer',
      target: 'Customer',
      cardinality: '1:1',
      join_key: 'region',
    });
    expect(relationships(model, 'Customer')[0]).toMatchObject({
      cardinality: '1:1',
      join_key: 'id',
      target_key: 'region',
    });
  });

  it('can empty a key that was marked on its attribute', () => {
    const marked = modelOf('entity: { name: A, attributes: [{ name: id, type: String, primary_key: true }] }').project;
    expect(after(marked, setKey(marked.documents.entity[0], [])).entities.get('A').key).toEqual([]);
  });

  it('leave no empty map behind', () => {
    const settings = modelOf('cdme:\n  version: "1.0"\n  execution:\n    error_limit: 5\n').project;
    const change = setValue(settings.documents.cdme[0], ['execution', 'error_limit'], undefined);
    expect(applyChanges(settings.files, [change])['cdme_config.yaml']).toBe('cdme:\n  version: "1.0"\n');
  });
});

describe('a removal', () => {
  function removed(subject) {
    const { what, remove } = removalOf(project, subject);
    return { what, ...modelOf(remove(project.files)['cdme_config.yaml']) };
  }

  it("takes an entity's binding and the relationships to it", () => {
    const model = removed({ kind: 'entity', name: 'Customer' });
    expect(model.what).toBe('Customer, its binding and 2 relationships to it');
    expect([...model.entities.keys()]).toEqual(['Order', 'Line', 'Totals']);
    expect(model.project.documents.binding).toEqual([]);
    expect(relationships(model, 'Order').map(({ name }) => name)).toEqual(['lines']);
  });

  it.each([
    [false, ['referrer']],
    [true, ['orders', 'referrer']],
  ])('of a relationship, alone: %s, leaves %j', (alone, left) => {
    const model = removed({ kind: 'relationship', entity: 'Order', name: 'customer', alone });
    expect(relationships(model, 'Customer').map(({ name }) => name)).toEqual(left);
  });

  it('takes an attribute out of the key', () => {
    const model = removed({ kind: 'attribute', entity: 'Line', name: 'position' });
    expect(entityNamed(model.project, 'Line').value).toMatchObject({
      grain: { key: ['region', 'number'] },
      attributes: { length: 2 },
    });
  });
});

it.each([
  ['order_id', 'order_id', 'String'],
  ['OrderDate', 'OrderDate', 'Date'],
  ['Unit Price', 'Unit Price', 'Decimal(18,2)'],
  ['n: integer', 'n', 'Integer'],
  ['place : Struct<city: String>', 'place', 'Struct<city: String>'],
])('reads the new attribute %j', (text, name, type) => expect(readAttribute(text)).toEqual({ name, type }));
