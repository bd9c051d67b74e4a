/**
 * Data in the shape of TPC-H, made by DuckDB alone. It has the benchmark's row counts, value ranges and correlations,
 * but not its random numbers, so the answers differ from the published ones.
 */
export const TABLES = ['region', 'nation', 'supplier', 'customer', 'part', 'partsupp', 'orders', 'lineitem'] as const;

const NATIONS_BY_REGION = {
  AFRICA: { ALGERIA: 0, ETHIOPIA: 5, KENYA: 14, MOROCCO: 15, MOZAMBIQUE: 16 },
  AMERICA: { ARGENTINA: 1, BRAZIL: 2, CANADA: 3, PERU: 17, 'UNITED STATES': 24 },
  ASIA: { INDIA: 8, INDONESIA: 9, JAPAN: 12, CHINA: 18, VIETNAM: 21 },
  EUROPE: { FRANCE: 6, GERMANY: 7, ROMANIA: 19, RUSSIA: 22, 'UNITED KINGDOM': 23 },
  'MIDDLE EAST': { EGYPT: 4, IRAN: 10, IRAQ: 11, JORDAN: 13, 'SAUDI ARABIA': 20 },
};
const WORDS = 'crate,dock,late,sealed,pallet,quote,invoice,rush,spare,bulk,split,held,checked,route,special,requests';
/** With this one, even the most selective queries find rows at scale 0.01. */
const SALT = 4;
const TODAY = `DATE '1995-06-17'`;

/** A whole number from `low` to `high` that depends only on the row's number `n` and on `what`. */
const between = (what: string, low: number, high: number): string =>
  `(${low} + (hash(xor(hash(n), hash('${SALT} ${what}'))) % ${high - low + 1})::BIGINT)`;
const item = (list: string, index: string): string => `['${list.replaceAll(',', `', '`)}'][1 + ${index}]`;
const oneOf = (what: string, list: string): string => item(list, between(what, 0, list.split(',').length - 1));
const cents = (amount: string): string => `((${amount}) * 0.01)::DECIMAL(15,2)`;
const numbered = (prefix: string, number: string): string => `'${prefix}#' || lpad(${number}::VARCHAR, 9, '0')`;
const phrase = (count: number, word: (what: string) => string): string =>
  `concat_ws(' ', ${Array.from({ length: count }, (_, index) => word(`word ${index}`)).join(', ')})`;
const comment = (count: number): string => phrase(count, (what) => oneOf(what, WORDS));
const colour = (what: string): string =>
  `CASE ${between(what, 0, 91)} WHEN 0 THEN 'forest' WHEN 1 THEN 'green' ELSE 'hue' || ${between(what, 0, 91)} END`;
const rows = (count: number): string => `range(1, ${count + 1}) AS numbers(n)`;
const priceOf = (part: string): string => `(90000 + (${part} // 10) % 20001 + 100 * (${part} % 1000))`;

/** Nations go round in turn, so that even a hundred suppliers cover all of them. */
const party = (prefix: string, kind: string): string => `
  ${numbered(kind, 'n')} AS ${prefix}_name,
  left(md5(n::VARCHAR), ${between('address', 10, 32)}) AS ${prefix}_address,
  n * 7 % 25 AS ${prefix}_nationkey,
  concat_ws('-', 10 + n * 7 % 25, ${between('area', 100, 999)}, ${between('exchange', 100, 999)},
    ${between('line', 1000, 9999)}) AS ${prefix}_phone,
  ${cents(between('balance', -99_999, 999_999))} AS ${prefix}_acctbal`;

/** The statements that make the eight tables. At scale 1 there are about six million line items. */
export function generateTables(scale: number): string[] {
  if (!(scale >= 0.01 && scale <= 1)) throw new RangeError(`The scale must be from 0.01 to 1, not ${scale}.`);
  const scaled = (count: number): number => Math.round(count * scale);
  const [suppliers, customers, parts] = [scaled(10_000), scaled(150_000), scaled(200_000)];
  /** Each part has four different suppliers. */
  const supplierOf = (part: string, which: string): string =>
    `(${part} + ${part} // ${suppliers} + ${which} * ${Math.floor(suppliers / 4) + 1}) % ${suppliers} + 1`;
  const regions = Object.entries(NATIONS_BY_REGION);
  const nations = regions.flatMap(([, members], region) =>
    Object.entries(members).map(([name, key]) => `(${key}, '${name}', ${region})`),
  );

  const queries = {
    region: `SELECT n::BIGINT AS r_regionkey, r_name, ${comment(9)} AS r_comment
      FROM (VALUES ${regions.map(([name], key) => `(${key}, '${name}')`).join(', ')}) AS regions(n, r_name)`,
    nation: `SELECT n::BIGINT AS n_nationkey, n_name, region::BIGINT AS n_regionkey, ${comment(9)} AS n_comment
      FROM (VALUES ${nations.join(', ')}) AS nations(n, n_name, region) ORDER BY n`,
    supplier: `SELECT n AS s_suppkey, ${party('s', 'Supplier')},
        ${comment(9)} || CASE WHEN n % 2000 = 42 THEN ' Customer sent Complaints' ELSE '' END AS s_comment
      FROM ${rows(suppliers)}`,
    customer: `SELECT n AS c_custkey, ${party('c', 'Customer')},
        ${oneOf('segment', 'AUTOMOBILE,BUILDING,FURNITURE,HOUSEHOLD,MACHINERY')} AS c_mktsegment,
        ${comment(11)} AS c_comment
      FROM ${rows(customers)}`,
    // Every thousand parts have each pair of brand and container once.
    part: `SELECT n AS p_partkey, ${phrase(5, colour)} AS p_name,
        'Manufacturer#' || (1 + n % 5) AS p_mfgr, 'Brand#' || (1 + n % 5) || (1 + n // 5 % 5) AS p_brand,
        concat_ws(' ', ${oneOf('grade', 'STANDARD,SMALL,MEDIUM,LARGE,ECONOMY,PROMO')},
          ${oneOf('finish', 'ANODIZED,BURNISHED,PLATED,POLISHED,BRUSHED')},
          ${oneOf('metal', 'TIN,NICKEL,BRASS,STEEL,COPPER')}) AS p_type,
        ${between('size', 1, 50)} AS p_size,
        concat_ws(' ', ${item('SM,LG,MED,JUMBO,WRAP', 'n // 25 % 5')},
          ${item('CASE,BOX,BAG,JAR,PKG,PACK,CAN,DRUM', 'n // 125 % 8')}) AS p_container,
        ${cents(priceOf('n'))} AS p_retailprice, ${comment(2)} AS p_comment
      FROM ${rows(parts)}`,
    partsupp: `SELECT (n + 3) // 4 AS ps_partkey, ${supplierOf('ps_partkey', '(n % 4)')} AS ps_suppkey,
        ${between('stock', 1, 9999)} AS ps_availqty, ${cents(between('cost', 100, 100_000))} AS ps_supplycost,
        ${comment(18)} AS ps_comment
      FROM ${rows(parts * 4)}`,
    // Order keys are sparse, and a third of the customers never order. An order of over 300 units is rare, so
    // every 50,000 orders are given one.
    placed: `SELECT n, n // 8 * 32 + n % 8 AS orderkey,
        1 + ${between('customer', 0, Math.floor((customers * 2) / 3) - 1)} * 3 // 2 AS custkey,
        DATE '1992-01-01' + ${between('day', 0, 2405)}::INTEGER AS orderdate, n % 50000 = 7000 AS bulky,
        CASE WHEN bulky THEN 7 ELSE ${between('lines', 1, 7)} END AS line_count
      FROM ${rows(scaled(1_500_000))}`,
    lineitem: `SELECT orderkey AS l_orderkey, ${between('part', 1, parts)} AS l_partkey,
        ${supplierOf('l_partkey', between('supplier', 0, 3))} AS l_suppkey, line AS l_linenumber,
        greatest(${between('quantity', 1, 50)}, CASE WHEN bulky THEN 44 ELSE 1 END)::DECIMAL(15,2) AS l_quantity,
        ${cents(`l_quantity::BIGINT * ${priceOf('l_partkey')}`)} AS l_extendedprice,
        ${cents(between('discount', 0, 10))} AS l_discount, ${cents(between('tax', 0, 8))} AS l_tax,
        CASE WHEN received <= ${TODAY} THEN ${oneOf('returned', 'R,A')} ELSE 'N' END AS l_returnflag,
        CASE WHEN shipped > ${TODAY} THEN 'O' ELSE 'F' END AS l_linestatus,
        shipped AS l_shipdate, orderdate + ${between('promised', 30, 90)}::INTEGER AS l_commitdate,
        received AS l_receiptdate,
        ${oneOf('instruction', 'DELIVER IN PERSON,COLLECT COD,NONE,TAKE BACK RETURN')} AS l_shipinstruct,
        ${oneOf('mode', 'REG AIR,AIR,RAIL,SHIP,TRUCK,MAIL,FOB')} AS l_shipmode, ${comment(4)} AS l_comment
      FROM (
        SELECT *, orderdate + ${between('shipped', 1, 121)}::INTEGER AS shipped,
          shipped + ${between('received', 1, 30)}::INTEGER AS received
        FROM (
          SELECT * EXCLUDE (n), orderkey * 8 + line AS n
          FROM (SELECT *, unnest(range(1, line_count + 1)) AS line FROM placed)
        )
      )`,
    orders: `SELECT orderkey AS o_orderkey, custkey AS o_custkey, status AS o_orderstatus, total AS o_totalprice,
        orderdate AS o_orderdate, ${oneOf('priority', '1-URGENT,2-HIGH,3-MEDIUM,4-NOT SPECIFIED,5-LOW')} AS o_orderpriority,
        ${numbered('Clerk', between('clerk', 1, scaled(1000)))} AS o_clerk, 0::BIGINT AS o_shippriority,
        ${comment(3)} || ' for shipment ' || md5(n::VARCHAR)[:14] AS o_comment
      FROM placed JOIN (
        SELECT l_orderkey, sum(l_extendedprice * (1 - l_discount) * (1 + l_tax))::DECIMAL(15,2) AS total,
          CASE WHEN min(l_linestatus) = max(l_linestatus) THEN min(l_linestatus) ELSE 'P' END AS status
        FROM lineitem GROUP BY l_orderkey
      ) ON l_orderkey = orderkey
      ORDER BY orderkey`,
  };
  return [...Object.entries(queries).map(([table, query]) => `CREATE TABLE ${table} AS ${query}`), 'DROP TABLE placed'];
}

/** The statements that write the tables as the CSV files that the project's bindings name, into a folder that exists. */
export const writeTables = (folder: string): string[] =>
  TABLES.map((table) => `COPY ${table} TO '${folder.replaceAll("'", "''")}/${table}.csv' (HEADER)`);
