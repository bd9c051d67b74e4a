import { AGGREGATIONS } from '../../expression/functions/aggregations';
import { FUNCTIONS, signatureOf } from '../../expression/functions/table';
import { tokenize } from '../../expression/tokens';
import { documentAt, valueAt, type Location, type Range } from '../../project/places';
import { descriptionOf, roleOf, schemaAt } from '../../project/schema/walk';
import type { Compilation, Reference } from '../compilation';
import type { Entity } from '../model';
import { typeLabel } from './members';
import { definitionOf, referenceAt, spotOf } from './references';

/** What a hover says: a heading in the language's own words, then sentences. All of it is plain text. */
export interface Explanation {
  title: string;
  notes: (string | undefined)[];
  /** The part of the value that it is about. */
  range?: Range;
}

function grainOf({ key, attributes, level }: Entity): string {
  const names = key.map((index) => attributes[index]?.name);
  return `Grain: ${level}, ${names.length > 0 ? `one row for each ${names.join(', ')}` : 'with no key'}`;
}

function origin({ binding, producers }: Entity): string {
  if (binding) return `Read from ${binding.physical.location}`;
  return producers.length > 0 ? `Made by ${producers.join(', ')}` : 'It has no data yet.';
}

function explainName(compilation: Compilation, reference: Reference): Explanation {
  const { kind, name, owner = '', range } = reference;
  const definition = definitionOf(compilation, reference);
  const home = definition && documentAt(compilation.project, definition.at);
  const written = (key: string): string | undefined => {
    const value = home && valueAt(home, [...definition.at.path.slice(0, -1), key]);
    return typeof value === 'string' ? value : undefined;
  };
  const labelled = (label: string, text?: string): string | undefined => text && `${label} ${text}`;
  const explained = (title: string, ...notes: Explanation['notes']): Explanation => ({
    title,
    notes: [...notes, written('description')],
    range,
  });
  const entity = compilation.entities.get(kind === 'entity' ? name : owner);
  switch (kind) {
    case 'entity':
      return explained(`entity ${name}`, entity && grainOf(entity), entity && origin(entity));
    case 'relationship': {
      const target = compilation.entities.get(written('target') ?? '');
      return explained(`${owner}.${name}: ${written('cardinality')} ${written('target')}`, target && grainOf(target));
    }
    case 'type':
      return explained(`type ${name}: ${written('base')}`, labelled('Must meet', written('refinement')));
    case 'aggregator':
      return explained(`aggregator ${name}`, labelled('Gives', written('finish')));
    case 'mapping': {
      const steps = compilation.mappings.get(name)?.steps ?? [];
      return explained(
        `mapping ${name}`,
        steps.map((step) => step.name).join(' → '),
        labelled('Grain: one row for each', steps.at(-1)?.grain),
      );
    }
    case 'attribute':
    case 'field': {
      const attribute = kind === 'attribute' ? entity?.attributes.find((each) => each.name === name) : undefined;
      const { type = definition?.type, tag = definition?.tag, grain = definition?.grain } = reference;
      const [aggregation, source] = [written('aggregation') ?? written('function'), written('source')];
      return explained(
        [attribute ? `${owner}.${name}` : name, type && typeLabel({ type, tag })].filter(Boolean).join(': '),
        labelled('Grain: one value for each', grain),
        labelled('Computed as', aggregation ? `${aggregation}(${source ?? ''})` : source),
        ...(attribute?.rules.map(({ code, text }) => `${code === 'NOT_ALLOWED' ? 'Must be' : 'Must meet'} ${text}`) ??
          []),
        attribute?.nullable === false ? `Never null in ${owner}` : undefined,
      );
    }
  }
}

function explainStep({ mappings }: Compilation, { document: located, path }: Location): Explanation | undefined {
  if (
    located.kind !== 'mapping' ||
    path[0] !== 'morphisms' ||
    path.length !== 3 ||
    !['name', 'type'].includes(String(path[2]))
  )
    return undefined;
  const step = mappings.get(located.value.name)?.steps[Number(path[1]) + 1];
  const schema = schemaAt('mapping', located.value, path.slice(0, 2).concat('type'));
  return (
    step && {
      title: `${step.type} ${step.name}`,
      notes: [schema && descriptionOf(schema), `Grain afterwards: ${step.level}, one row for each ${step.grain}`],
    }
  );
}

function explainFunction(text: string, offset: number): Explanation | undefined {
  const tokens = tokenize(text);
  const word = tokens.find(
    (token, index) => token.start <= offset && offset <= token.end && tokens[index + 1]?.text === '(',
  );
  const definition = word && FUNCTIONS.get(word.text.toUpperCase());
  return (
    definition && { title: `${signatureOf(definition)}: ${definition.returns}`, notes: [definition.help], range: word }
  );
}

/** What there is to say about the key, name or function at a location. */
export function explain(compilation: Compilation, location: Location): Explanation | undefined {
  const { document: located, path, onKey, offset } = location;
  const reference = referenceAt(compilation, spotOf(location));
  if (reference) return explainName(compilation, reference);
  const schema = schemaAt(located.kind, located.value, path);
  if (onKey) {
    const note = schema && descriptionOf(schema);
    return note === undefined ? undefined : { title: String(path.at(-1) ?? located.kind), notes: [note] };
  }
  const text = String(valueAt(located, path));
  const role = roleOf(schema);
  const aggregation = role === 'aggregation' ? AGGREGATIONS.get(text) : undefined;
  if (aggregation) return { title: text, notes: [aggregation.help] };
  return role === 'expression' || role === 'ordering'
    ? explainFunction(text, offset ?? 0)
    : explainStep(compilation, location);
}
