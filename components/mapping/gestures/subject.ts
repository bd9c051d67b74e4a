import type { Compilation, CompiledMapping, ScopeInfo } from '@/lib/compiler/compilation';
import type { Change, ValuePath } from '@/lib/project/diagnostic';
import { addressOf } from '@/lib/project/places';
import type { MorphismDocument } from '@/lib/project/schema/mapping';

/** The mapping that a gesture is made on, in the project that it was compiled with. */
export interface Subject {
  model: Compilation;
  mapping: CompiledMapping;
}

/** What a gesture comes to: one undo step, and where the user should be afterwards. */
export interface Outcome {
  changes: Change[];
  step?: string;
  picked?: ValuePath;
  /** A consequence that the user did not ask for in so many words. */
  note?: string;
}

const NOTHING: ScopeInfo = { fields: [], records: [] };

export const morphismsOf = ({ mapping }: Subject): MorphismDocument[] => mapping.document.value.morphisms ?? [];

export const stepNames = ({ mapping }: Subject): string[] => mapping.steps.map(({ name }) => name);

/** What is in scope for the morphism at `index`. The output's index is the number of morphisms. */
export const scopeBefore = ({ mapping }: Subject, index: number): ScopeInfo => mapping.steps[index]?.scope ?? NOTHING;

/** With undefined, the value is removed. */
export const set = ({ mapping }: Subject, path: ValuePath, value: unknown): Change => ({
  kind: 'set',
  at: addressOf(mapping.document, path),
  value,
});

export const insert = ({ mapping }: Subject, path: ValuePath, value: unknown): Change => ({
  kind: 'insert',
  at: addressOf(mapping.document, path),
  value,
});

export const remove = ({ mapping }: Subject, path: ValuePath): Change => ({
  kind: 'remove',
  at: addressOf(mapping.document, path),
});

export const move = ({ mapping }: Subject, path: ValuePath, to: number): Change => ({
  kind: 'move',
  at: addressOf(mapping.document, path),
  to,
});
