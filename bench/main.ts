import { cpus, totalmem } from 'node:os';
import { figureText, type Figure } from './measure';
import { inBrowser } from './summary/browser';
import { asProcess, hundredMillion } from './summary/process';
import { STUDIO_SECTIONS } from './studio';
import { tpch } from './tpch/suite';

const SECTIONS: Record<string, () => AsyncIterable<Figure>> = {
  browser: inBrowser,
  'tpch-wasm': () => tpch('wasm', 0.1),
  'tpch-native': () => tpch('duckdb', 1),
  process: asProcess,
  ...STUDIO_SECTIONS,
  huge: hundredMillion,
};

const asked = process.argv.slice(2);
const wanted = Object.keys(SECTIONS).filter((name) =>
  asked.length > 0 ? asked.some((start) => name.startsWith(start)) : name !== 'huge',
);
if (wanted.length === 0) throw new Error(`The sections are ${Object.keys(SECTIONS).join(', ')}.`);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`,
);
for (const name of wanted) {
  console.log(`\n${name.padEnd(58)}${'median'.padStart(12)}${'baseline'.padStart(12)}${'ratio'.padStart(9)}  target`);
  for await (const figure of SECTIONS[name]()) console.log(figureText(figure));
}
