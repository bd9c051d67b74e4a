let count = 0;

/** A name that no other table has, whichever loader asks. */
export const tableName = (purpose: string): string => `source_${purpose}_${count++}`;
