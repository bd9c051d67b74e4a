import type { Form } from '@/components/model/form/document-form';
import type { MorphismOf } from '@/lib/project/schema/mapping';
import type { StepType } from '../gestures/steps';
import type { Subject } from '../gestures/subject';

interface Given<Step> {
  subject: Subject;
  form: Form;
  step: Step;
  /** Its index among the morphisms. */
  index: number;
}

/** What the form of a morphism is given. */
export type StepFormProps<T extends StepType> = Given<MorphismOf<T>>;
