/** A stored run as one HTML page, which runs no script and loads nothing. */
import type { Value } from '../../engine/engine';
import { isNumeric } from '../../expression/types';
import type { Ledger } from '../../run/result';
import { sankeyOf } from '../../run/sankey';
import { readPage, type View } from '../../trace/view';
import { entriesOf, type RunEntry } from '../folder/manifest';
import { storedErrorsView, storedOutputView } from '../folder/results';
import { projectFiles, readLedger, type StoredRun } from '../folder/stored';
import { findingsOf, type Verification } from '../verify/verification';
import { verifyRun } from '../verify/verify';
import { count, counted, engineOf, lineageKeptBy, STATUS_WORDS, titleOf, verifiedText } from '../words';
import { markup, table, type Content, type Markup } from './markup';
import { STYLE } from './style';

const [MOST_ROWS, MOST_ERRORS] = [1000, 200];
const ENDS = { output: 'In the output', filtered: 'Filtered', errors: 'Errors' };
const PARTITIONS = { AGGREGATED: 'aggregated', PASS_THROUGH: 'passed through', FILTERED: 'filtered', ERROR: 'failed' };

const cell = (value: Value): Content =>
  value === null ? markup`<i>null</i>` : typeof value === 'object' ? JSON.stringify(value) : String(value);

async function rowsOf(view: View, limit: number, width = Infinity): Promise<Markup> {
  const { rows, total, columns } = await readPage(view, { offset: 0, limit });
  // The space keeps a name that starts with # from being taken for a column of numbers.
  const headings = columns.slice(0, width).map(({ name, type }) => `${isNumeric(type) ? '#' : ' '}${name}`);
  const cut =
    total > rows.length &&
    markup`<p class="muted">The first ${count(rows.length)} of ${count(total)}. The run's folder has them all.</p>`;
  return markup`${table(
    headings,
    rows.map(({ values }) => values.slice(0, width).map(cell)),
  )}${cut}`;
}

function diagramOf(ledger: Ledger): Markup {
  const { width, height, steps, bands, ends } = sankeyOf(ledger, 1000);
  const box = (kind: string, { x, y, width: w, height: h }: (typeof steps | typeof ends)[number]): Markup =>
    markup`<rect class="${kind}" x="${x}" y="${y}" width="${w}" height="${h}"/>`;
  const label = (x: number, y: number, name: string, records: number): Markup =>
    markup`<text x="${x}" y="${y}" font-weight="600">${name}</text><text x="${x}" y="${y + 15}">${count(records)}</text>`;
  const leaving = bands.filter(({ to }) => to === 'filtered' || to === 'errors');
  return markup`<svg role="img" aria-label="Where the records went" width="${width}" viewBox="0 0 ${width} ${height}">
${bands.map(({ to, path }) => markup`<path class="${to}" d="${path}"/>`)}
${leaving.map(({ to, label: { x, y }, records }) => markup`<text class="${to}" x="${x}" y="${y}">${count(records)} ${to === 'errors' ? 'failed' : to}</text>`)}
${steps.map((step) => [box('next', step), label(step.x, step.y - 22, step.step.slice(0, Math.floor(step.room / 7)), step.records)])}
${ends.map((end) => [box(end.to, end), label(end.x + 14, end.y + end.height / 2 - 3, ENDS[end.to], end.records)])}</svg>`;
}

async function errorsOf(stored: StoredRun, entry: RunEntry): Promise<Markup> {
  const view = await storedErrorsView(stored, entry);
  const cause = ['error_code', 'morphism_path', 'expected'].map(
    (name) => `c${view.columns.findIndex((each) => each.name === name)}`,
  );
  const causes = await stored.engine.query(
    `SELECT ${cause.join(', ')}, count(*) AS n FROM (${view.query}) e GROUP BY 1, 2, 3 ORDER BY 4 DESC, 1, 2, 3`,
  );
  if (causes.length === 0)
    return markup`<p>No errors. Every record could be read, found what it looked up, and met every rule.</p>`;
  const rows = causes.map((row) => [...cause.map((name) => cell(row[name] ?? null)), count(Number(row.n))]);
  return markup`${table(['Cause', 'Where', 'Expected', '#Errors'], rows)}<details><summary>The error records</summary>${await rowsOf(view, MOST_ERRORS, 6)}</details>`;
}

async function ledgerOf(stored: StoredRun, entry: RunEntry): Promise<Markup> {
  const ledger = await readLedger(stored, entry);
  const { input_count: records, accounting_balanced: balanced } = ledger.verification;
  const parts = ledger.output_accounting.partitions.map(
    ({ partition_type: type, record_count: n }) => `${count(n)} ${PARTITIONS[type]}`,
  );
  const steps = ledger.steps.map((step) => [
    step.step,
    ...[step.rows_in, step.filtered, step.errors, step.rows_out].map(count),
  ]);
  const warnings = ledger.steps.flatMap((step) => Object.entries(step.warnings)).filter(([, rows]) => rows > 0);
  const entities = ledger.entities.map((each) => [
    each.entity,
    ...[each.read, each.invalid, each.never_reached].map(count),
  ]);
  const files = entry.inputs.flatMap(({ entity, files: own }) =>
    own.map((file) => [entity, file.path, count(file.records), markup`<code>${file.sha256}</code>`]),
  );
  const split = ledger.output_accounting.split_records;
  return markup`<h2>Ledger of ${entry.mapping}</h2>
<p><strong>${balanced ? 'Balanced' : 'Not balanced'}:</strong> ${counted(records, 'record')} ${balanced ? '=' : 'against'} ${parts.join(' + ')}.${balanced && ' None is missing, extra or counted twice.'}</p>
${split > 0 && markup`<p class="muted">${counted(split, 'split record')} had rows that went different ways. Each is counted once, in the output if any of its rows got there.</p>`}
${diagramOf(ledger)}${table(['Step', '#Rows in', '#Filtered', '#Errors', '#Rows out'], steps)}
${warnings.map(([rule, rows]) => markup`<p class="PARTIAL">Warning: ${counted(rows, 'row')} broke the rule ${rule}.</p>`)}
${entities.length > 0 && markup`<h3>Entities that were looked up</h3>${table(['Looked up', '#Records read', '#Invalid', '#Never reached'], entities)}`}
<h3>Errors</h3>${await errorsOf(stored, entry)}
${files.length > 0 && markup`<h3>Input files</h3>${table(['Entity', 'File', '#Records', 'SHA-256'], files)}`}`;
}

function verdictOf(found: Verification): Markup {
  const told = found.balanced
    ? markup`<strong>Verified.</strong> ${verifiedText(found)}`
    : markup`<strong>This run does not verify.</strong><ul>${findingsOf(found).map((line) => markup`<li>${line}</li>`)}</ul>`;
  return markup`<div class="verdict ${found.balanced ? 'SUCCESS' : 'FAILED'}">${told}<p class="muted">SHA-256 of the manifest: <code>${found.manifest_sha256}</code></p></div>`;
}

/** The run is verified anew for it. */
export async function reportHtml(stored: StoredRun, signal?: AbortSignal): Promise<string> {
  const { manifest } = stored;
  const { status, reason, notices } = manifest;
  const title = titleOf(manifest);
  const verdict = verdictOf(await verifyRun(stored, signal));
  const ledgers: Markup[] = [];
  for (const entry of entriesOf(manifest).reverse()) ledgers.push(await ledgerOf(stored, entry));
  const output =
    status === 'FAILED'
      ? markup`<p>A failed run keeps no output.</p>`
      : await rowsOf(await storedOutputView(stored), MOST_ROWS);
  const yaml = Object.entries(await projectFiles(stored)).map(
    ([path, text]) => markup`<details><summary>${path}</summary><pre>${text}</pre></details>`,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body><main>
<h1>${title}</h1>
<p><strong class="${status}">${STATUS_WORDS[status]}</strong> ${reason}</p>
<p class="muted">Run ${manifest.run_id} · started ${manifest.started_at} · ${engineOf(manifest)} · lineage ${lineageKeptBy(manifest)}</p>
${notices.map((notice) => markup`<p class="PARTIAL">${notice}</p>`)}${verdict}${ledgers}
<h2>Output: ${manifest.target}</h2>${output}
<h2>The YAML that ran</h2>${yaml}
</main></body></html>
`.text;
}
