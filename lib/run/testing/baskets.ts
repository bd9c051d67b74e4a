import { entity, mapping } from './fixture';

const lines = { name: 'lines', target: 'Line', cardinality: '1:N', join_key: 'id', target_key: 'basket' };
const shop = { name: 'shop', target: 'Shop', cardinality: 'N:1', join_key: 'shop_id' };

/** Baskets with lines and shops: B has a bad line, C none, D no such shop, E no readable fee; Z's line is an orphan. */
export const BASKETS = {
  'cdme_config.yaml': [
    entity(
      'Basket',
      { id: 'String', shop_id: 'String', day: 'Date', fee: 'Integer' },
      { relationships: [lines, shop] },
    ),
    entity('Line', { id: 'Integer', basket: 'String', qty: 'Integer' }),
    entity('Shop', { id: 'String', city: 'String' }),
  ].join(''),
  'Basket.csv':
    'id,shop_id,day,fee\nA,s1,2024-01-01,1\nB,s1,2024-01-01,2\nC,s2,2024-01-02,4\nD,s9,2024-01-02,8\nE,s2,2024-02-01,x\nF,s2,2024-02-01,16\nG,s2,2024-02-02,0\n',
  'Line.csv': 'id,basket,qty\n1,A,1\n2,A,2\n3,B,4\n4,B,many\n5,F,8\n6,Z,16\n7,A,0\n',
  'Shop.csv': 'id,city\ns1,Oslo\ns2,Lima\ns3,Pune\n',
};

export const baskets = (...mappings: string[]) => ({ ...BASKETS, 'm.yaml': mappings.join('') });

export const BY_CITY = mapping(
  'Basket',
  ['city'],
  [
    { type: 'FILTER', predicate: 'fee > 0' },
    { type: 'TRAVERSE', path: 'shop' },
  ],
  [
    ['city', 'shop.city'],
    ['fees', 'fee', 'SUM'],
  ],
);

export const BY_BASKET = mapping(
  'Basket',
  ['id'],
  [
    { type: 'TRAVERSE', path: 'lines' },
    { type: 'FILTER', predicate: 'lines.qty > 0' },
  ],
  [
    ['id', 'id'],
    ['qty', 'lines.qty', 'SUM'],
  ],
);

/** A fold, days, a filter on them, a running total, and months. */
export const MONTHLY = mapping(
  'Basket',
  ['month'],
  [
    {
      type: 'FOLD',
      path: 'lines',
      fields: [{ name: 'qty', source: 'lines.qty', aggregation: 'SUM', where: 'lines.qty > 0' }],
    },
    {
      type: 'AGGREGATE',
      grain: { key: ['day'] },
      fields: [
        { name: 'day', source: 'day' },
        { name: 'fees', source: 'fee', aggregation: 'SUM' },
        { name: 'qty', source: 'qty', aggregation: 'SUM' },
      ],
    },
    { type: 'FILTER', predicate: 'fees > 0' },
    { type: 'WINDOW', order_by: 'day', fields: [{ name: 'so_far', function: 'SUM', source: 'fees' }] },
  ],
  [
    ['month', 'MONTH(day)'],
    ['fees', 'fees', 'SUM'],
    ['qty', 'qty', 'SUM'],
    ['so_far', 'so_far', 'MAX'],
  ],
);
