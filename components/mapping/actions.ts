import { gesture } from '@/components/model/edits/gesture';
import type { ValuePath } from '@/lib/project/diagnostic';
import { applyChanges } from '@/lib/project/edit/apply';
import { addDocument } from '@/lib/project/edit/documents';
import { addressOf } from '@/lib/project/places';
import { applyEdit } from '@/lib/studio/changes';
import { notify } from '@/lib/studio/notifications';
import { showBuilder, showForm, showSide, usePanels } from '@/lib/studio/panels';
import { edit } from '@/lib/studio/project';
import { whatBreaks } from '@/lib/studio/refactor';
import { select, useSelection } from '@/lib/studio/selection';
import { copyOf } from './gestures/mappings';
import { addStep, duplicateStep, moveStep, removeStep, type StepType } from './gestures/steps';
import { morphismsOf, type Outcome, type Subject } from './gestures/subject';
import { tableOf, type Table } from './gestures/table';
import { KINDS } from './kinds';
import { openDialog, useBuilder } from './state';

/** Runs `act` on the selected mapping, once every edit before it has been compiled. */
function withMapping(label: string, act: (subject: Subject) => unknown): void {
  const name = useSelection.getState().mapping ?? '';
  gesture(label, (model) => {
    const mapping = model.mappings.get(name);
    if (!mapping) throw new Error(`The YAML of ${name} cannot be read. Mend it first.`);
    return act({ model, mapping });
  });
}

function commit(label: string, { mapping }: Subject, { changes, step, picked, note }: Outcome): void {
  if (changes.length > 0 && !applyEdit(changes, { label })) return;
  if (note) notify({ title: note });
  if (step !== undefined) select({ step, origin: 'form' });
  if (picked) select({ address: addressOf(mapping.document, picked), origin: 'form' });
}

/** Makes a gesture as one undo step. */
export const perform = (label: string, make: (subject: Subject) => Outcome): void =>
  withMapping(label, (subject) => commit(label, subject, make(subject)));

/** Where a morphism is now. Gestures that are still waiting their turn may move it. */
function follow(shown: Subject, index: number, now: Subject): number {
  const name = morphismsOf(shown)[index]?.name;
  const found =
    morphismsOf(now)[index]?.name === name ? index : morphismsOf(now).findIndex((step) => step.name === name);
  return found < 0 ? index : found;
}

export const performOnStep = (
  label: string,
  shown: Subject,
  index: number,
  make: (subject: Subject, index: number) => Outcome,
): void => perform(label, (subject) => make(subject, follow(shown, index, subject)));

export const performOnTable = (label: string, shown: Table, make: (table: Table) => Outcome): void =>
  perform(label, (subject) => make(tableOf(subject, morphismsOf(shown)[shown.index]?.name)));

export function performOnColumn(
  label: string,
  shown: Table,
  index: number,
  make: (table: Table, index: number) => Outcome,
): void {
  const name = shown.columns[index]?.name;
  performOnTable(label, shown, (table) => {
    const found =
      table.columns[index]?.name === name ? index : table.columns.findIndex((column) => column.name === name);
    return found < 0 ? { changes: [] } : make(table, found);
  });
}

/** The rows after a step take the place of any other rows, but not of the ledger, the plan or the problems. */
function showRows(ofOutput: boolean): void {
  const showsRows = ['output', 'rows', 'errors', 'filtered'].includes(usePanels.getState().results);
  if (showsRows) usePanels.setState({ results: ofOutput ? 'output' : 'rows' });
}

/** Selects a step by its place in the chain, or the mapping itself with -1. `within` is a value of that step. */
export function pickStep({ mapping }: Subject, position: number, within?: ValuePath): void {
  const step = mapping.steps[position]?.name;
  const isTwin = mapping.steps.findIndex(({ name }) => name === step) !== position;
  const path = within ?? (isTwin ? ['morphisms', position - 1] : undefined);
  select({ step, address: path && addressOf(mapping.document, path), origin: 'canvas' });
  showRows(position < 0 || position === mapping.steps.length - 1);
  showForm();
}

export function editColumns(subject: Subject, position: number): void {
  pickStep(subject, position);
  showBuilder('columns');
}

export function renameStep(subject: Subject, position: number): void {
  pickStep(subject, position);
  showSide('inspector');
  useBuilder.setState({ focus: { step: subject.mapping.steps[position]?.name, on: 'name' } });
}

export function insertStep(type: StepType, index: number, path?: string[]): void {
  perform(`Add a ${KINDS[type].label.toLowerCase()} step`, (subject) => {
    const outcome = addStep(subject, type, index, path);
    showSide('inspector');
    showRows(false);
    showBuilder(type === 'AGGREGATE' ? 'columns' : 'steps');
    useBuilder.setState({ focus: { step: outcome.step, on: 'expression' } });
    return outcome;
  });
}

const nameAt = (subject: Subject, index: number): string => morphismsOf(subject)[index]?.name ?? '';

export const shiftStep = (shown: Subject, index: number, by: number): void =>
  performOnStep(`Move ${nameAt(shown, index)}`, shown, index, (subject, now) => moveStep(subject, now, now + by));

export const copyStep = (shown: Subject, index: number): void =>
  performOnStep(`Duplicate ${nameAt(shown, index)}`, shown, index, duplicateStep);

/** Asks first only if something depends on the step. */
export function deleteStep(shown: Subject, shownIndex: number): void {
  const label = `Delete ${nameAt(shown, shownIndex)}`;
  withMapping(label, async (subject) => {
    const index = follow(shown, shownIndex, subject);
    const outcome = removeStep(subject, index);
    const { errors } = await whatBreaks(applyChanges(subject.model.project.files, outcome.changes));
    if (errors.length > 0) openDialog({ kind: 'delete step', index });
    else commit(label, subject, outcome);
  });
}

export function duplicateMapping(): void {
  withMapping('Duplicate the mapping', (subject) => {
    const copy = copyOf(subject);
    edit(addDocument(subject.model.project.files, 'mapping', copy), { label: `Duplicate ${subject.mapping.name}` });
    select({ mapping: copy.name });
  });
}
