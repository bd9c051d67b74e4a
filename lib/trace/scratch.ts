import type { Engine } from '../engine/engine';
import { execute, freshName } from '../run/context';

/** The small tables that one trace or fate is worked out in. */
export class Scratch {
  private readonly tables: string[] = [];

  constructor(private readonly engine: Engine) {}

  async store(query: string): Promise<string> {
    const table = freshName('scratch');
    this.tables.push(table);
    const { dialect } = this.engine;
    await execute(this.engine, dialect.store?.(table, query) ?? dialect.materialize(table, query));
    return table;
  }

  release(): Promise<void> {
    return execute(
      this.engine,
      this.tables.splice(0).map((table) => this.engine.dialect.drop(table, 'table')),
    );
  }
}
