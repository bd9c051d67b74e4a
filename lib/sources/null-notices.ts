import type { Engine } from '../engine/engine';
import type { Target } from './batches';

const LOOSE_WORDS = ['n/a', '#n/a', 'none', 'nil', 'nan', '-'];

/** What to tell a user whose binding has no `null_values`: which words were taken for null, and which were not. */
export async function nullNotices(
  engine: Engine,
  table: string,
  label: string,
  targets: Target[],
  detected: string[],
): Promise<string[]> {
  if (targets.length === 0) return [];
  const sql = engine.dialect;
  const list = (words: string[]) => words.map(sql.string).join(', ');
  const inText = list(['NULL', '\\N', ...detected]);
  const words = targets.map(({ type }, index) => {
    if (type.kind === 'String') return `min(CASE WHEN a${index} IN (${inText}) THEN a${index} END) AS w${index}`;
    const text = `trim(${sql.element('raw', String(index + 1))})`;
    return `min(CASE WHEN unread = ${index} THEN CASE WHEN lower(${text}) IN (${list(LOOSE_WORDS)}) THEN ${text} END END) AS w${index}`;
  });
  const [found = {}] = await engine.query(`SELECT ${words.join(', ')} FROM ${table}`);
  const kept = targets.flatMap(({ name }, index) =>
    found[`w${index}`] ? [`"${String(found[`w${index}`])}" in ${name}`] : [],
  );
  return [
    ...(detected.length > 0
      ? [`${label}: ${detected.join(' and ')} was read as null. The option \`null_values\` changes that.`]
      : []),
    ...(kept.length > 0
      ? [
          `${label}: ${kept.join(', ')} was not taken for null. If it means null, list it in the option \`null_values\`.`,
        ]
      : []),
  ];
}
