import { formatType } from '../../expression/types';
import type { Drift } from '../../sources/infer/drift';
import type { EntityProposal, Proposal, Question } from '../../sources/infer/proposal';
import { figure } from '../../sources/infer/words';
import { shellWord } from '../command';

export interface Outcome {
  proposal: Proposal;
  ignored: string[];
  written: string[];
  mapping?: string;
  project: string;
}

const records = (count: number): string => `${figure(count)} ${count === 1 ? 'record' : 'records'}`;

const questionText = ({ column, option, choices }: Question): string =>
  `  ! ${column} allows two readings, and was left as text. To read it, import with ${choices.map((choice) => `--option "${option}=${choice}"`).join(' or ')}.`;

function entityText(entity: EntityProposal): string {
  const { name, physical, attributes, key, keyEvidence, epoch, unreadable } = entity;
  const options = Object.entries(physical.options ?? {}).map(([option, value]) => `${option} ${JSON.stringify(value)}`);
  return [
    `${name}: ${records(entity.records)} in ${[physical.location, physical.table].filter(Boolean).join(' ')}`,
    `  ${attributes.map((attribute) => `${attribute.name} ${formatType(attribute.type)}`).join(', ')}`,
    `  Key: ${key.length > 0 ? '' : 'none. '}${keyEvidence}`,
    ...(epoch ? [`  Epochs: ${epoch.field}. ${epoch.evidence}`] : []),
    ...(options.length > 0 ? [`  Read with ${options.join(', ')}`] : []),
    ...(unreadable > 0 ? [`  ! ${records(unreadable)} cannot be read, and will be among a run's errors.`] : []),
    ...entity.notices.map((notice) => `  ! ${notice}`),
    ...entity.questions.map(questionText),
  ].join('\n');
}

export function proposalText({ proposal, ignored, written, mapping, project }: Outcome): string {
  const links = proposal.relationships.map(
    ({ from, to, name, cardinality, joinKey, evidence }) =>
      `  ${from}.${name}: ${cardinality} ${to} by ${joinKey.join(' and ')}. ${evidence}`,
  );
  const folder = shellWord(project);
  const next = [
    `Wrote ${written.length} files. Next:`,
    `  cdme studio ${folder}`,
    ...(mapping ? [`  cdme run ${mapping} --project ${folder}`] : []),
  ];
  return [
    ...proposal.entities.map(entityText),
    ...(links.length > 0 ? [['Relationships, each also written the other way:', ...links].join('\n')] : []),
    ...(ignored.length > 0
      ? [`Left out, as no known format: ${ignored.slice(0, 10).join(', ')}${ignored.length > 10 ? ', …' : ''}`]
      : []),
    written.length > 0 ? next.join('\n') : 'Nothing was written.',
  ].join('\n\n');
}

export const proposalJson = ({ proposal, ignored, written, mapping }: Outcome) => ({
  ...proposal,
  entities: proposal.entities.map(({ preview: _, attributes, ...entity }) => ({
    ...entity,
    attributes: attributes.map((attribute) => ({ ...attribute, type: formatType(attribute.type) })),
  })),
  ignored,
  written,
  mapping,
});

export function driftText(entity: string, drift: Drift, dryRun?: boolean): string {
  const changes = [
    ...drift.added.map(({ column, type }) => `  + ${column} (${formatType(type)}) is new, and no attribute reads it.`),
    ...drift.missing.map(
      ({ attribute, renamedTo }) =>
        `  - ${attribute} has no column, so runs will be refused.${renamedTo ? ` Is it now "${renamedTo}"?` : ''}`,
    ),
    ...drift.retyped.map(
      ({ attribute, declared, found, unreadable }) =>
        `  ~ ${attribute} is no ${formatType(declared)} in ${records(unreadable)}. It looks like ${formatType(found)}.`,
    ),
    ...drift.options.map(
      ({ option, before, after }) => `  ~ The option ${option} goes from ${before ?? 'unset'} to ${after ?? 'unset'}.`,
    ),
    ...drift.questions.map(({ message }) => `  ! ${message}`),
  ];
  const head = `${entity} ${dryRun ? 'would read' : 'now reads'} ${records(drift.records)} in ${drift.physical.location}.`;
  return [head, ...(changes.length > 0 ? changes : ['  Its columns and types are the same.'])].join('\n');
}
