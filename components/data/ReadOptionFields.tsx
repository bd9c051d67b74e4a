import { readOptionsFor } from '@/components/model/form/read-options';
import { SchemaInput } from '@/components/model/form/SchemaInput';
import { Banner } from '@/components/ui/Banner';
import { Button } from '@/components/ui/Button';
import { binding, type ReadOptions } from '@/lib/project/schema/binding';
import type { Physical, Question } from '@/lib/sources/infer/proposal';

const SCHEMAS = binding.shape.physical.shape.options.unwrap().shape;

interface OptionsProps {
  /** What the user has stated. */
  stated: ReadOptions;
  onChange(options: ReadOptions): void;
}

function withOption(options: ReadOptions, name: string, value: unknown): ReadOptions {
  return Object.fromEntries(Object.entries({ ...options, [name]: value }).filter(([, each]) => each !== undefined));
}

/** How to read a file that is not bound yet. `physical` has what was detected. */
export function ReadOptionFields({ physical, stated, onChange }: OptionsProps & { physical: Physical }) {
  return (
    <div className="grid grid-cols-2 gap-x-6 gap-y-2">
      {readOptionsFor(physical.type, stated).map(({ name, ...look }) => {
        const detected = name in stated ? undefined : physical.options?.[name];
        return (
          <SchemaInput
            key={name}
            {...look}
            {...(detected !== undefined && { placeholder: `Detected: ${String(detected).replace('\t', 'tab')}` })}
            schema={SCHEMAS[name]}
            value={stated[name]}
            onChange={(value) => onChange(withOption(stated, name, value))}
          />
        );
      })}
    </div>
  );
}

function choiceText(option: Question['option'], choice: string): string {
  if (option === 'decimal_mark') return choice === ',' ? 'Decimal comma' : 'Decimal point';
  return `${{ D: 'Day', M: 'Month' }[choice.charAt(0)] ?? 'Year'} first (${choice})`;
}

/** What the data cannot tell. It is asked, never guessed. */
export function Questions({ questions, stated, onChange }: OptionsProps & { questions: Question[] }) {
  return [...new Set(questions.map(({ option }) => option))].map((option) => {
    const asked = questions.filter((question) => question.option === option);
    const columns = asked.map(({ column }) => column).join(', ');
    const actions = asked[0]?.choices.map((choice) => (
      <Button key={choice} size="sm" onClick={() => onChange(withOption(stated, option, choice))}>
        {choiceText(option, choice)}
      </Button>
    ));
    return (
      <Banner key={option} tone="warn" className="rounded-md" actions={actions}>
        The {option === 'date_format' ? 'dates' : 'numbers'} in {columns} can be read in two ways. Which is right?
      </Banner>
    );
  });
}
