import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/Badge';
import { Banner } from '@/components/ui/Banner';
import { plural } from '@/components/ui/format';
import { Select } from '@/components/ui/Select';
import type { Tone } from '@/components/ui/styles';
import { Checkbox } from '@/components/ui/Switch';
import { formatType } from '@/lib/expression/types';
import type { Drift } from '@/lib/sources/infer/drift';
import type { Remedies } from './changes';

function Line({ tone, kind, children, remedy }: { tone: Tone; kind: string; children: ReactNode; remedy?: ReactNode }) {
  return (
    <li className="flex min-h-10 items-center gap-3 border-b px-3 py-1 last:border-b-0">
      <Badge tone={tone} className="w-16 justify-center">
        {kind}
      </Badge>
      <span className="min-w-0 flex-1 wrap-anywhere">{children}</span>
      {remedy}
    </li>
  );
}

const toggled = (list: string[], item: string, on: boolean) => [
  ...list.filter((each) => each !== item),
  ...(on ? [item] : []),
];

interface DriftListProps {
  drift: Drift;
  remedies: Remedies;
  onChange(remedies: Remedies): void;
}

export function DriftList({ drift, remedies, onChange }: DriftListProps) {
  const { missing, retyped, added, options } = drift;
  if (missing.length + retyped.length + added.length + options.length === 0) {
    return (
      <Banner tone="ok" className="rounded-md">
        It has the same columns, and every value fits its type.
      </Banner>
    );
  }
  const ways = [
    ...added.map(({ column }) => ({ value: `column ${column}`, label: `Read it from ${column}` })),
    { value: 'remove', label: 'Delete the attribute' },
    { value: 'keep', label: 'Keep it: runs are refused' },
  ];
  function wayOf(attribute: string): string {
    const column = remedies.columns.get(attribute);
    return column === undefined ? (remedies.removed.includes(attribute) ? 'remove' : 'keep') : `column ${column}`;
  }
  function setWay(attribute: string, way: string) {
    const columns = new Map(remedies.columns);
    if (way.startsWith('column ')) columns.set(attribute, way.slice('column '.length));
    else columns.delete(attribute);
    onChange({ ...remedies, columns, removed: toggled(remedies.removed, attribute, way === 'remove') });
  }
  return (
    <ul aria-label="Differences" className="rounded-md border">
      {missing.map(({ attribute }) => (
        <Line
          key={attribute}
          tone="danger"
          kind="Missing"
          remedy={
            <Select
              aria-label={`What to do about ${attribute}`}
              className="w-56"
              value={wayOf(attribute)}
              options={ways}
              onChange={(way) => setWay(attribute, way)}
            />
          }
        >
          <b className="font-medium">{attribute}</b> has no column.
        </Line>
      ))}
      {retyped.map(({ attribute, declared, found, unreadable }) => (
        <Line
          key={attribute}
          tone="warn"
          kind="Type"
          remedy={
            <Checkbox
              label={`Make it ${formatType(found)}`}
              checked={remedies.retyped.includes(attribute)}
              onChange={(on) => onChange({ ...remedies, retyped: toggled(remedies.retyped, attribute, on) })}
            />
          }
        >
          <b className="font-medium">{attribute}</b> is no {formatType(declared)} in {plural(unreadable, 'record')},
          which would go to the errors.
        </Line>
      ))}
      {added
        .filter(({ column }) => ![...remedies.columns.values()].includes(column))
        .map(({ column, name, type }) => (
          <Line
            key={column}
            tone="ok"
            kind="New"
            remedy={
              <Checkbox
                label={`Add ${name}`}
                checked={remedies.added.includes(column)}
                onChange={(on) => onChange({ ...remedies, added: toggled(remedies.added, column, on) })}
              />
            }
          >
            <b className="font-medium">{column}</b> <span className="text-faint">{formatType(type)}</span>
          </Line>
        ))}
      {options.map(({ option, before, after }) => (
        <Line key={option} tone="neutral" kind="Format">
          <b className="font-medium">{option.replace('_', ' ')}</b>{' '}
          {before === undefined ? '' : `was ${JSON.stringify(before)}, and `}is now{' '}
          {after === undefined ? 'left to be detected' : JSON.stringify(after)}.
        </Line>
      ))}
    </ul>
  );
}
