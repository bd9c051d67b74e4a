import type { MappingDocument } from '@/lib/project/schema/mapping';

interface Field {
  name: string;
  source?: string;
  aggregation?: string;
  function?: string;
  per?: string;
  where?: string;
}

/** How a column of the output, or a field after a step, is computed. A mere copy is followed to the step that made it. */
export function definitionOf(
  { morphisms = [], projections }: MappingDocument,
  step: string | undefined,
  column: string,
): string | undefined {
  const made = morphisms.map((each): Field[] => ('fields' in each ? each.fields : []));
  const layers: Field[][] =
    step === undefined
      ? [...made, projections.filter(({ name }) => name === column)]
      : made.slice(0, morphisms.findIndex(({ name }) => name === step) + 1);
  let [wanted, text]: [string, string | undefined] = [column, undefined];
  for (const field of layers.flat().reverse()) {
    if (field.name !== wanted) continue;
    const call = field.aggregation ?? field.function;
    if (call)
      return [
        `${call}(${field.source ?? ''})`,
        field.function && 'over a window',
        field.per && `per ${field.per}`,
        field.where && `where ${field.where}`,
      ]
        .filter(Boolean)
        .join(' ');
    text = wanted = field.source ?? '';
  }
  return text;
}
