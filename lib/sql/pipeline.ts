interface Layer {
  note?: string;
  sql: string;
}

/**
 * A query that grows by columns and joins, printed as one CTE after another. Every column has a name of its own and
 * stays to the end; the engine drops those that nothing reads.
 */
export class Pipeline {
  private readonly layers: Layer[];
  private pending: { name: string; sql: string }[] = [];
  private readonly known = new Map<string, string>();
  private names = 0;
  /** A comment for the next layer, such as its step's name. */
  note?: string;

  constructor(first: string, note?: string) {
    this.layers = [{ sql: first, note }];
  }

  fresh(prefix: string): string {
    return `${prefix}${++this.names}`;
  }

  private push(items: string[], rest = ''): void {
    const list = ['s.*', ...items].join(items.length > 1 ? ',\n    ' : ', ');
    this.layers.push({
      sql: `SELECT ${list}\n  FROM s${this.layers.length} s${rest && `\n  ${rest}`}`,
      note: this.note,
    });
    this.note = undefined;
  }

  private flush(): void {
    if (this.pending.length > 0) this.push(this.pending.map(({ name, sql }) => `${sql} AS ${name}`));
    this.pending = [];
  }

  define(name: string, sql: string): string {
    const words = new Set(sql.match(/\w+/g));
    if (this.pending.some((each) => words.has(each.name))) this.flush();
    this.pending.push({ name, sql });
    return name;
  }

  /** A name for a value that is used more than once. */
  once(sql: string): string {
    if (/^\w+$/.test(sql)) return sql;
    const name = this.known.get(sql) ?? this.define(this.fresh('t'), sql);
    this.known.set(sql, name);
    return name;
  }

  /** Adds a layer of its own, for a join or for items that make rows. The rows so far are `s`. */
  extend(items: string[], join = ''): void {
    this.flush();
    this.push(items, join);
  }

  /** Goes on with just some of the rows. */
  filter(condition: string): void {
    this.flush();
    this.push([], `WHERE ${condition}`);
  }

  /** Starts with no more than this many rows. */
  limitFirst(rows: number): void {
    const [first] = this.layers;
    if (first) first.sql += ` LIMIT ${rows}`;
  }

  /** The whole query. In `rest`, its rows are `s`. */
  select(items: string[], rest = ''): string {
    this.flush();
    const comment = (note?: string): string => (note ? `  -- ${note.replace(/[^\p{L}\p{N} _.-]/gu, ' ')}\n` : '');
    const ctes = this.layers.map(({ sql, note }, index) => `s${index + 1} AS (\n${comment(note)}  ${sql}\n)`);
    return `WITH ${ctes.join(', ')}\nSELECT ${items.join(', ')}\nFROM s${this.layers.length} s${rest}`;
  }
}
