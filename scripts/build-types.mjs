// Writes the API's declarations to dist/types/: only the files that its signatures reach.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const root = path.resolve(import.meta.dirname, '..');
const modules = new Set(['api/cdme']);

for (const name of modules) {
  const fileName = path.join(root, 'lib', `${name}.ts`);
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName });
  if (diagnostics?.[0])
    throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  const declarations = outputText.replace(/ from '([^']+)';/g, (_, from) => {
    if (!from.startsWith('.')) throw new Error(`${fileName} would make users of the API need the types of ${from}.`);
    modules.add(path.posix.join(name, '..', from));
    // Node's own resolution wants the extension.
    return ` from '${from}.js';`;
  });
  const target = path.join(root, 'dist/types', `${name}.d.ts`);
  mkdirSync(path.dirname(target), { recursive: true });
  writeFileSync(target, declarations);
}
