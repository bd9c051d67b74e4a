/** The three ways to lay a run's lineage tables out in files, and to read them back. */
import { multiplies } from '../../compiler/slots';
import { column, columns, sameIn, unionAll } from '../../sql/clauses';
import { outputRows } from '../../sql/stages';
import { lastStage, madeTable, stageAt, type SqlContext } from '../../sql/tables';
import type { Manifest } from './manifest';
import { packed, unpacked, type Packing } from './ranges';
import { OUTPUT_PATH, outputQuery, type StoredTable } from './tables';

type Storage = Manifest['adjoint_storage'];
type Rows = StoredTable & { role: 'rows' };

const LINEAGE_COLUMN = '_lineage';

/** How COMPRESSED packs a table. The keys are then stored only once, with the input. */
export function packingOf(table: StoredTable): Packing | undefined {
  if (table.role !== 'children' && (table.role !== 'rows' || table.repeated || table.rows === 'failed')) return;
  const [beside, ...same] = columns(table.slots);
  return { id: 'row_id', beside, same: ['fate', ...same] };
}

/** The table that INLINE moves into the output: the members of its groups, or else the lineage of its own rows. */
function inlinedOf(context: Pick<SqlContext, 'plan'>, tables: StoredTable[]): Rows | undefined {
  if (!tables.some(({ role }) => role === 'output')) return undefined;
  const last = lastStage(context);
  const grouped =
    context.plan.stages[last - 1]?.boundary?.kind === 'group' && !stageAt(context, last).ops.some(multiplies);
  return tables.find(
    (table): table is Rows =>
      table.role === 'rows' && table.rows === 'onward' && table.stage === last - Number(grouped),
  );
}

const fieldsOf = ({ slots }: Rows): string[] => ['source_key', 'row_id', 'fate', ...columns(slots)];

function inlined(context: SqlContext, table: Rows): { output: string; rest: string } {
  const { boundary } = stageAt(context, table.stage);
  const id = column(stageAt(context, lastStage(context)).id);
  const outputs = `(SELECT rowid AS output_row, ${id} AS made_row FROM ${outputRows(context)}) o`;
  const join =
    boundary?.kind === 'group'
      ? `LEFT JOIN ${madeTable(context, table.stage)} g ON ${sameIn(columns(boundary.by), 'q', 'g')} LEFT JOIN ${outputs} ON o.made_row = g.rowid`
      : `LEFT JOIN ${outputs} ON o.output_row = q.row_id`;
  const from = `(${table.query}) q ${join}`;
  const member = context.dialect.struct(fieldsOf(table).map((name) => [name, `q.${name}`]));
  const lists = `SELECT o.output_row, array_agg(${member}) AS members FROM ${from} WHERE o.output_row IS NOT NULL GROUP BY o.output_row`;
  return {
    output: outputQuery(context, {
      name: LINEAGE_COLUMN,
      sql: 'l.members',
      join: ` LEFT JOIN (${lists}) l ON l.output_row = r.output_row`,
    }),
    // The members of a group that was filtered, or failed, have no output row to go with.
    rest: `SELECT q.* FROM ${from} WHERE o.output_row IS NULL`,
  };
}

/** The query of each file. */
export function laidOut(
  context: SqlContext,
  tables: StoredTable[],
  storage: Storage,
): { path: string; query: string }[] {
  const moved = storage === 'INLINE' ? inlinedOf(context, tables) : undefined;
  const inline = moved && inlined(context, moved);
  return tables.map((table) => {
    const { path, query } = table;
    const packing = storage === 'COMPRESSED' && packingOf(table);
    if (packing) return { path, query: packed(query, packing) };
    if (inline && table === moved) return { path, query: inline.rest };
    return { path, query: inline && table.role === 'output' ? inline.output : query };
  });
}

/** A query of one of the `tables` as it was before it was laid out. `load` makes a table of the file at a path. */
export async function readBack(
  context: Pick<SqlContext, 'plan' | 'dialect'>,
  tables: StoredTable[],
  table: StoredTable,
  storage: Storage,
  load: (path: string) => Promise<string>,
): Promise<string | undefined> {
  const { dialect, plan } = context;
  const packing = storage === 'COMPRESSED' && packingOf(table);
  if (packing) return unpacked(dialect, await load(table.path), packing);
  const moved = storage === 'INLINE' ? inlinedOf(context, tables) : undefined;
  if (!moved || table !== moved) return undefined;
  const names = [...plan.columns.map((_, index) => `c${index}`), 'members'];
  const places = `SELECT members, ${dialect.positions('members')} AS place FROM (SELECT * FROM ${await load(OUTPUT_PATH)}) o(${names.join(', ')})`;
  const members = `SELECT ${dialect.element('members', 'place')} AS m FROM (${places}) p WHERE place IS NOT NULL`;
  const fields = fieldsOf(moved);
  return unionAll([
    `SELECT ${fields.join(', ')} FROM ${await load(table.path)}`,
    `SELECT ${fields.map((name) => dialect.field('m', name)).join(', ')} FROM (${members}) e`,
  ]);
}
