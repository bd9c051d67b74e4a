/** JSON records and nested values. */
import { sparkValues as sql, withValue } from '../../sql/spark/values';
import { headerKey } from '../headers';
import { textOf, type Cell, type TextFiles } from './scan';

/** Unicode keeps this character out of texts, for uses such as this. */
const NUMBER_MARK = '\uffff';
const STRICT = `map('allowSingleQuotes', 'false', 'allowNonNumericNumbers', 'false')`;

/** Spark reads numbers through doubles, so each becomes a string with a mark first. */
export function markNumbers(json: string): string {
  const number = '-?+(?:0|[1-9]\\d*+)(?:\\.\\d++)?+(?:[eE][+-]?+\\d++)?+';
  const pattern = `(?s)\\G((?:"(?:[^"\\\\]++|\\\\.)*+"|[^"\\d-]++)*+)(${number})`;
  return `regexp_replace(${json}, ${sql.string(pattern)}, ${sql.string(`$1"${NUMBER_MARK}$2"`)})`;
}

/** A member or an element as the source wrote it. */
export const unmarked = (text: string): string =>
  `regexp_replace(${text}, ${sql.string(`"${NUMBER_MARK}([^"]*)"|^${NUMBER_MARK}`)}, '$1')`;

const opensWith = (json: string, bracket: string): string => `regexp_like(${json}, ${sql.string(`^\\s*\\${bracket}`)})`;

/** An array's elements as texts. Null for anything else. */
export const elementsOf = (json: string): string =>
  `CASE WHEN ${opensWith(json, '[')} THEN from_json(${json}, 'array<string>', ${STRICT}) END`;

/** An object's members as pairs of `key` and `value`. Null for anything else. */
export const membersOf = (json: string): string =>
  `CASE WHEN ${opensWith(json, '{')} THEN map_entries(from_json(${json}, 'map<string,string>', ${STRICT})) END`;

/** from_json stops at the end of the first value, and would lose whatever follows it. */
const isOneValue = (json: string): string => `array_size(${elementsOf(`concat('[', ${json}, ']')`)}) = 1`;

/** `headerKey` in SQL. */
export const keyOf = (name: string): string => `regexp_replace(lower(trim(${name})), ${sql.string('(?U)\\s+|-')}, '_')`;

/** The member of that very name, or else one whose name is alike. */
export function member(members: string, name: string): string {
  const last = (condition: string) => `try_element_at(filter(${members}, member -> ${condition}), -1)`;
  return `coalesce(${last(`member.key = ${sql.string(name)}`)}, ${last(`${keyOf('member.key')} = ${sql.string(headerKey(name))}`)})`;
}

/** A query that gives `whole`: whether the files are documents, and not one record a line. */
export function findDocuments(files: Omit<TextFiles, 'whole'>): string {
  const lines = `SELECT value FROM (${textOf({ ...files, whole: 'false' })}) WHERE chunk = 0 AND trim(value) <> '' LIMIT 20`;
  const record = `startswith(value, '{') AND ${membersOf('value')} IS NOT NULL`;
  return `SELECT count_if(${record}) * 2 < count(*) OR count_if(trim(value) = '[') > 0 OR count(*) = 1 AS whole FROM (${lines})`;
}

/** A query that gives the `missing` names, which no sound record of a scan has, and some record's `keys`. */
export function findMembers(scan: string, names: string[]): string {
  const lacking = names.map(
    (name) => `CASE WHEN NOT any(${member('members', name)} IS NOT NULL) THEN ${sql.string(name)} END`,
  );
  return `SELECT array_compact(array(${lacking.join(', ')})) AS missing, first(members.key) AS keys FROM (${scan}) WHERE line IS NULL`;
}

/** A document that is one object: the list of records in it, unless it has all of `names` and so is the record. */
function recordsOfObject(json: string, names: string[]): string {
  const lists = `filter(top, each -> regexp_like(each.value, ${sql.string('^\\[\\s*\\{')}))`;
  const isRecord = ['true', ...names.map((name) => `${member('top', name)} IS NOT NULL`)].join(' AND ');
  const inner = `CASE WHEN NOT (${isRecord}) AND array_size(${lists}) = 1 THEN ${elementsOf(`${lists}[0].value`)} ELSE array(${json}) END`;
  return withValue(
    `CASE WHEN ${isOneValue(json)} THEN ${membersOf(json)} END`,
    'top',
    `CASE WHEN top IS NOT NULL THEN ${inner} END`,
  );
}

/** The records of files that hold one JSON value each, or with `whole` false one object a line. */
export function jsonScan(files: TextFiles, names: string[]): string {
  const array = `CASE WHEN ${isOneValue('marked')} THEN ${elementsOf('marked')} END`;
  const broken = `raise_error(concat(file, ' is neither one whole JSON value nor one JSON object a line.'))`;
  const texts = `CASE WHEN ${files.whole} THEN coalesce(${array}, ${recordsOfObject('marked', names)}, ${broken}) ELSE array(marked) END`;
  const marked =
    `SELECT file, chunk, damaged, ${markNumbers('value')} AS marked FROM (${textOf(files)}) ` +
    `WHERE regexp_like(value, ${sql.string('\\S')})`;
  const sound = `NOT (damaged AND contains(text, ${sql.string('\ufffd')})) AND ${isOneValue('text')}`;
  const records =
    `SELECT file, chunk, text, CASE WHEN ${sound} THEN ${membersOf('text')} END AS members ` +
    `FROM (SELECT file, chunk, damaged, explode(${texts}) AS text FROM (${marked}))`;
  const line = `CASE WHEN members IS NULL THEN coalesce(${unmarked('text')}, 'null') END`;
  return `SELECT file, chunk, members, ${line} AS line FROM (${records})`;
}

export function jsonCell(name: string): Cell {
  const value = `${member('members', name)}.value`;
  const hasNumber = `contains(found, ${sql.string(NUMBER_MARK)})`;
  return {
    text: withValue(value, 'found', `CASE WHEN NOT ${hasNumber} THEN found END`),
    exact: withValue(value, 'found', `CASE WHEN ${hasNumber} THEN ${unmarked('found')} END`),
  };
}
