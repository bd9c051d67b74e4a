import clsx from 'clsx';
import type { YamlChange } from '@/lib/evidence/diff/yaml';
import { TONES } from '../../ui/styles';

export function YamlChanges({ changes }: { changes: YamlChange[] }) {
  return changes.flatMap(({ file, hunks }) =>
    hunks.map(({ line, lines }) => (
      <figure key={`${file} ${line}`} className="m-3 overflow-hidden rounded-md border text-xs">
        <figcaption className="bg-subtle text-muted border-b px-2 py-1">
          Changed in {file}, from line {line}
        </figcaption>
        {lines.map((text, at) => (
          <pre
            key={at}
            className={clsx(
              'px-2 font-mono whitespace-pre-wrap',
              text[0] === '+' && TONES.ok,
              text[0] === '-' && TONES.danger,
            )}
          >
            {text}
          </pre>
        ))}
      </figure>
    )),
  );
}
