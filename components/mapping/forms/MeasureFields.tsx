import type { Form } from '@/components/model/form/document-form';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { Problems } from '@/components/model/form/Problems';
import type { ScopeInfo } from '@/lib/compiler/compilation';
import { quotePath } from '@/lib/expression/tokens';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { aggregationsOf } from '../gestures/aggregations';
import { fieldAt, pathIn } from '../gestures/reach';
import { Choice, ExpressionList, Per, textsOf } from './controls';
import { FieldPicker } from './FieldPicker';

const INPUT_LABELS = new Map([
  ['weight', 'Weight'],
  ['n', 'How many'],
]);

export const columnSummary = ({ name, source = '', aggregation }: ProjectionDocument): string =>
  aggregation === undefined ? (source === name ? '' : source) : `${aggregation}(${source || '*'})`;

export const MEASURE_KEYS = ['aggregation', 'with', 'where', 'per'];

interface MeasureFieldsProps {
  form: Form;
  column: ProjectionDocument;
  scope: ScopeInfo;
  onAggregation(name: string): void;
}

/** An aggregation, and all that goes with one. */
export function MeasureFields({ form, column, scope, onAggregation }: MeasureFieldsProps) {
  const { model } = form;
  const all = aggregationsOf(model, fieldAt(model, scope, pathIn(model, scope, column.source))?.type);
  const chosen = all.find(({ name }) => name === column.aggregation);
  const inputs = [...new Set([...(chosen?.inputs ?? []), ...Object.keys(column.with ?? {})])];
  const given = form.within('with');
  return (
    <>
      <Choice
        form={form}
        name="aggregation"
        label="Aggregation"
        options={all.map(({ name, fits }) => ({ value: name, disabled: !fits }))}
        hint={chosen?.help?.replace(/`(?:with\.)?(\w+)`/g, '$1')}
        onChange={(name = '') => onAggregation(name)}
      />
      {inputs.map((input) =>
        input === 'order_by' ? (
          <ExpressionList key={input} form={given} name={input} label="In order of" ordered>
            <FieldPicker
              label="Add to the order"
              fields={scope.fields}
              onPick={({ path }) => given.set([input], [...textsOf(given, input), quotePath(path)])}
            />
          </ExpressionList>
        ) : (
          <ExpressionField key={input} form={given} name={input} label={INPUT_LABELS.get(input) ?? input} />
        ),
      )}
      <Problems problems={given.problemsBesides(...inputs)} />
      <ExpressionField form={form} name="where" label="Only the rows where" placeholder="All rows" />
      <Per form={form} scope={scope} />
    </>
  );
}
