import { ExpressionInput } from '@/components/editor/ExpressionInput';
import { Field } from '@/components/ui/Field';
import { addressOf } from '@/lib/project/places';
import type { Form } from './document-form';

interface ExpressionFieldProps {
  form: Form;
  name: string;
  label: string;
  placeholder?: string;
}

export function ExpressionField({ form, name, label, placeholder }: ExpressionFieldProps) {
  return (
    <Field label={label}>
      <ExpressionInput at={addressOf(form.document, [...form.base, name])} placeholder={placeholder} />
    </Field>
  );
}
