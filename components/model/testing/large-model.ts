/** A connected model, the same each time. Each entity looks up an earlier one, and some look up two. */
export function largeModel(entities: number, relationships: number): string[] {
  let seed = 7;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const parents = Array.from({ length: entities }, (): number[] => []);
  for (let count = 0; count < relationships; count += 1) {
    const child = 1 + (count % (entities - 1));
    parents[child].push(below(child));
  }
  return parents.map((own, index) =>
    [
      'entity:',
      `  name: Table${index}`,
      '  grain: { key: [id] }',
      '  attributes:',
      ...['id', ...own.map((_, at) => `parent${at}_id`), 'name', 'code', 'status', 'note', 'owner'].map(
        (name) => `    - { name: ${name}, type: String }`,
      ),
      ...(own.length > 0 ? ['  relationships:'] : []),
      ...own.map(
        (parent, at) =>
          `    - { name: parent${at}, target: Table${parent}, cardinality: "N:1", join_key: parent${at}_id }`,
      ),
      '',
    ].join('\n'),
  );
}
