import { useState } from 'react';
import { Field } from '@/components/ui/Field';
import { CommitInput } from '@/components/ui/Input';
import type { Option } from '@/components/ui/Select';
import type { Project } from '@/lib/project/documents';
import { schemaAt, type Schema } from '@/lib/project/schema/walk';
import { BASIC_TYPES } from '../edits/attribute-text';
import { nameProblem, renameSubject } from '../edits/rename';
import { titleOf, type Subject } from '../edits/subject';
import type { Form } from './document-form';
import { Problems } from './Problems';
import { SchemaInput, type InputLook } from './SchemaInput';

export const schemaOf = ({ document, base }: Form, ...path: string[]): Schema | undefined =>
  schemaAt(document.kind, document.value, [...base, ...path]);

/** The control for one key of a form's part, with that key's problems below it. */
export function FormField({ form, name, ...look }: InputLook & { form: Form; name: string }) {
  const schema = schemaOf(form, name);
  if (!schema) return null;
  return (
    <SchemaInput
      {...look}
      schema={schema}
      value={form.value(name)}
      problems={form.problems(name)}
      onChange={(value) => form.set([name], value)}
    />
  );
}

/** A name, whose change is a rename throughout the project. */
export function NameField({ form, subject }: { form: Form; subject: Subject }) {
  const [refused, setRefused] = useState<{ of: string; problem?: string }>();
  function commit(text: string) {
    const name = text.trim();
    const problem = name === subject.name ? undefined : nameProblem(subject, name);
    setRefused({ of: titleOf(subject), problem });
    if (!problem && name !== subject.name) renameSubject(subject, name);
  }
  return (
    <>
      <Field inline label="Name" error={refused?.of === titleOf(subject) && refused.problem}>
        <CommitInput value={subject.name} onCommit={commit} />
      </Field>
      <Problems problems={form.problems('name')} />
    </>
  );
}

export const namedTypes = (project: Project): Option[] =>
  project.documents.type.map(({ value }) => ({ value: value.name, hint: value.base }));

export const typeOptions = (project?: Project): (string | Option)[] => [
  ...BASIC_TYPES,
  ...(project ? namedTypes(project) : []),
  'Array<String>',
  'Struct<name: String>',
];
