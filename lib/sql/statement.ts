/**
 * SQL to run. With `careful`, `sql` is a fast form that assumes that nothing overflows and ends in an engine error
 * if something does; the engine then runs `careful`, which sends just those rows to the errors.
 */
export type Statement = string | { sql: string; careful: string };

export const sqlOf = (statement: Statement): string => (typeof statement === 'string' ? statement : statement.sql);
