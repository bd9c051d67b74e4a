import { FlaskConical, Plus } from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { newTest } from '@/lib/studio/runs/new-test';
import { useTests } from '@/lib/studio/runs/test-results';
import { useSelection } from '@/lib/studio/selection';
import { Badge } from '../ui/Badge';
import { Banner } from '../ui/Banner';
import { Button } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { plural } from '../ui/format';
import { useCommands } from '../ui/useCommands';
import { TestItem } from './tests/TestItem';

export function TestsView() {
  const project = useCompilation((state) => state.good?.project);
  const stale = useCompilation((state) => state.stale);
  const selected = useSelection((state) => state.test);
  const results = useTests((state) => state.results);
  useCommands([{ title: 'New test', group: 'Tests', run: newTest }]);
  const tests = project?.documents.test ?? [];
  const known = tests.flatMap(({ value }) => results.get(value.name) ?? []);
  const failed = known.filter(({ passed }) => !passed).length;
  const open = tests.some(({ value }) => value.name === selected)
    ? selected
    : (known.find(({ passed }) => !passed)?.name ?? tests[0]?.value.name);
  return (
    <section aria-label="Tests" className="bg-surface flex h-full flex-col">
      <div className="flex h-9 shrink-0 items-center gap-1.5 border-b pr-1.5 pl-3">
        <h2 className="font-medium">{tests.length > 0 ? plural(tests.length, 'test') : 'Tests'}</h2>
        <span role="status" className="mr-auto flex gap-1.5">
          {known.length > failed && <Badge tone="ok">{known.length - failed} passed</Badge>}
          {failed > 0 && <Badge tone="danger">{failed} failed</Badge>}
        </span>
        <Button size="sm" variant="ghost" icon={Plus} onClick={newTest}>
          New test
        </Button>
      </div>
      {stale && <Banner tone="warn">The YAML is broken, so these are the last results.</Banner>}
      {project && tests.length > 0 ? (
        <ul className="min-h-0 flex-1 overflow-y-auto">
          {tests.map((test) => (
            <TestItem
              key={`${test.file} ${test.index}`}
              project={project}
              test={test}
              result={results.get(test.value.name)}
              open={test.value.name === open}
            />
          ))}
        </ul>
      ) : (
        <EmptyState icon={FlaskConical} title="No tests yet">
          A test gives a mapping a few rows and says what must come out. Click a cell of a mapping’s output and choose
          “Save as test”. Tests run here after every edit, and in CI with <code>cdme test</code>.
        </EmptyState>
      )}
    </section>
  );
}
