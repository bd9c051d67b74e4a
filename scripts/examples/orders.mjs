import { createRandom } from './random.mjs';
import { addDays, csv, money } from './text.mjs';

const PLACES = `Alder Birchgate Cobalt Driftwood Eastmere Fernhill Granite Harbourline Ironbark Juniper Kestrel Larkspur
  Millrace Northfield Oakhaven Pinecrest Quarry Redfern Saltmarsh Thornwick Upland Verdant Westbrook Yarrow Amberley
  Bluestone Copperleaf Dunmoor Elmstead Foxglove Greywater Highmoor Inkwell Jetstream Kingfisher Lowtide`.split(/\s+/);
const TRADES = ['Logistics', 'Foods', 'Labs', 'Hotels', 'Engineering', 'Print', 'Clinics', 'Marine', 'Studios'];
const CATALOGUE = {
  Furniture: { 'Standing desk': 42900, 'Task chair': 21900, 'Filing cabinet': 13450, 'Meeting table': 58000 },
  Electronics: { 'Monitor 27"': 24900, 'USB-C dock': 11900, Headset: 7950, Keyboard: 4900, 'Label printer': 8900 },
  Paper: { 'Copy paper, A4': 2490, 'Notebooks, 10': 1875, 'Envelopes, 500': 2130, 'Sticky notes': 790 },
  Packaging: { 'Cartons, 50': 3600, 'Packing tape': 1140, 'Bubble wrap': 2250, 'Pallet film': 2980 },
  Kitchen: { 'Coffee beans, 1 kg': 1990, 'Tea selection': 1250, 'Water filter': 3400, 'Paper cups, 1000': 4100 },
  Safety: { 'First aid kit': 3850, 'Work gloves, 12': 2700, 'Hi-vis vest': 690 },
};
const STATUSES = ['DELIVERED', 'SHIPPED', 'CONFIRMED', 'PENDING'];
const FIRST_DAY = '2024-12-09';
const ORDERS_PER_DAY = [262, 281, 274, 296, 310, 248, 320];

/** What goes wrong in real exports. Each happens to one order a day, which keeps every day under the threshold. */
const MISHAPS = [
  (order) => (order.total_amount = `-${order.total_amount}`),
  (order) => (order.total_amount = 'TBC'),
  (order) => (order.customer_id = ''),
  (order) => (order.status = 'SHIPED'),
  (order) => Object.assign(order, { customer_id: 'C099', status: 'CONFIRMED' }),
  (order, lines, orders) => orders.push({ ...order }),
  (order, lines) => (lines[0].quantity = 'two'),
  (order, lines) => (lines[0].product_id = 'P999'),
  // These two are no errors. The reconciliation finds them.
  (order) => (order.total_amount = money(Math.round(order.total_amount * 100) + 1500)),
  (order, lines) => lines.splice(0),
];

export function makeOrders() {
  const random = createRandom(20241215);
  const customers = PLACES.map((place, index) => ({
    customer_id: `C${String(index + 1).padStart(3, '0')}`,
    name: `${place} ${TRADES[index % TRADES.length]}`,
    segment: index < 8 ? 'ENTERPRISE' : random.pick(['MID_MARKET', 'SMALL_BUSINESS']),
    country: random.favour(['DE', 'GB', 'FR', 'NL', 'SE', 'ES', 'NO']),
    credit_limit: money(random.int(2, index < 8 ? 40 : 12) * 500_000),
  }));
  const products = Object.entries(CATALOGUE)
    .flatMap(([category, items]) => Object.entries(items).map(([name, cents]) => ({ name, category, cents })))
    .map((product, index) => ({ product_id: `P${101 + index}`, ...product }));

  const orders = [];
  const lineItems = [];
  let number = 10_000;
  ORDERS_PER_DAY.forEach((count, day) => {
    const spacing = Math.floor(count / MISHAPS.length);
    const unlucky = MISHAPS.map((_, index) => index * spacing + random.int(0, spacing - 1));
    for (let position = 0; position < count; position++) {
      const order_id = `O-${++number}`;
      let total = 0;
      const lines = Array.from({ length: random.favour([1, 2, 3, 4]) }, (_, index) => {
        const { product_id, cents } = random.pick(products);
        const quantity = random.int(1, cents > 10_000 ? 2 : 8);
        total += quantity * cents;
        return { order_id, line_no: index + 1, product_id, quantity, unit_price: money(cents) };
      });
      const order = {
        order_id,
        customer_id: random.favour(customers).customer_id,
        order_date: addDays(FIRST_DAY, day),
        status: random.chance(0.11) ? 'CANCELLED' : random.favour(day < 4 ? STATUSES : STATUSES.slice(1)),
        channel: random.favour(['WEB', 'EDI', 'PHONE']),
        total_amount: money(total),
      };
      orders.push(order);
      MISHAPS[unlucky.indexOf(position)]?.(order, lines, orders);
      lineItems.push(...lines);
    }
  });

  return {
    'customers.csv': csv(customers),
    'products.csv': csv(products.map(({ cents, ...product }) => ({ ...product, list_price: money(cents) }))),
    'orders.csv': csv(orders),
    'line_items.csv': csv(lineItems),
  };
}
