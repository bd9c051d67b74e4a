import clsx from 'clsx';
import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  /** A heading that starts with `#` is that of a column of numbers. */
  headings: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}

/** A short table whose cells may hold anything. For rows of data, see DataGrid. */
export function Table({ label, headings, rows }: TableProps) {
  const cell = (at: number) =>
    clsx('px-3 py-1.5', headings[at]?.startsWith('#') ? 'text-right whitespace-nowrap tabular-nums' : 'text-left');
  return (
    <table aria-label={label} className="w-full text-xs">
      <thead>
        <tr className="bg-subtle text-muted border-y whitespace-nowrap">
          {headings.map((heading, at) => (
            <th key={heading} className={clsx(cell(at), 'font-medium')}>
              {heading.replace(/^#/, '')}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} className="border-line/60 border-b">
            {row.map((content, at) => (
              <td key={at} className={cell(at)}>
                {content}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
