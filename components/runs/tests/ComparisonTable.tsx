import { agrees, type Comparison, type Line } from '@/lib/evidence/tests/match';
import { isNumeric } from '@/lib/expression/types';
import { Badge } from '../../ui/Badge';
import { HEADING } from '../../ui/styles';
import { Table } from '../../ui/Table';
import { ValueText } from '../../ui/ValueText';

const TITLES = { output: 'Output', errors: 'Errors', filtered: 'Filtered' };

function verdictOf(line: Line) {
  if (agrees(line)) return <Badge tone="ok">as expected</Badge>;
  return <Badge tone="danger">{!line.actual ? 'missing' : !line.expected ? 'not expected' : 'differs'}</Badge>;
}

function cellOf({ expected, actual, wrong }: Line, name: string) {
  const value = (actual ?? expected)?.[name];
  if (value === undefined) return '';
  if (!wrong.includes(name))
    return (
      <span className="whitespace-nowrap">
        <ValueText value={value} />
      </span>
    );
  return (
    <div className="whitespace-nowrap">
      <div className="text-danger font-medium">
        got <ValueText value={value} />
      </div>
      <div className="text-muted">
        expected <ValueText value={expected?.[name] ?? null} />
      </div>
    </div>
  );
}

/** What a test's run gave, with what was expected wherever that differs. Those lines come first. */
export function ComparisonTable({ what, columns, lines }: Comparison) {
  const sorted = lines.toSorted((a, b) => Number(agrees(a)) - Number(agrees(b)));
  return (
    <div>
      <h3 className={`${HEADING} mb-1`}>{TITLES[what]}</h3>
      {lines.length === 0 ? (
        <p className="text-muted text-xs">None, as expected.</p>
      ) : (
        <div tabIndex={0} className="overflow-x-auto border-x">
          <Table
            label={`Expected and actual ${what}`}
            headings={['Result', ...columns.map(({ name, type }) => `${isNumeric(type) ? '#' : ' '}${name}`)]}
            rows={sorted.map((line) => [verdictOf(line), ...columns.map(({ name }) => cellOf(line, name))])}
          />
        </div>
      )}
    </div>
  );
}
