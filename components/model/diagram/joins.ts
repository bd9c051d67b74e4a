import { addressOf } from '@/lib/project/places';
import type { Cardinality } from '@/lib/project/schema/common';
import { pairsOf, REVERSED } from '../edits/propose-relationship';
import { problemsOfItem, type ProblemsOf } from './problems';
import type { Model, Way } from './types';

/** A relationship together with its reverse, if it has one: what the diagram draws as one line. */
export interface Join {
  from: string;
  to: string;
  pairs: [string, string][];
  cardinality: Cardinality;
  ways: Way[];
}

const signature = (from: string, to: string, pairs: string[][], cardinality: Cardinality): string =>
  JSON.stringify([from, to, pairs.map((pair) => JSON.stringify(pair)).sort(), cardinality]);

/** Every relationship that leads to a known entity, with reverses paired up. */
export function joinsOf({ project, entities, diagnostics }: Model, problemsOf: ProblemsOf): Join[] {
  const joins: Join[] = [];
  const unpaired = new Map<string, Join>();
  const fanOuts = diagnostics.filter((diagnostic) => diagnostic.repeatedBy);
  const seen = new Set<string>();
  for (const document of project.documents.entity) {
    const { name: from, relationships = [] } = document.value;
    if (seen.has(from) || !entities.has(from)) continue;
    seen.add(from);
    relationships.forEach((relationship, index) => {
      const { name, target: to, cardinality } = relationship;
      const target = entities.get(to);
      if (!target) return;
      const pairs = pairsOf(
        relationship,
        target.key.map((at) => target.attributes[at]?.name ?? ''),
      );
      const problems = problemsOfItem(problemsOf(document), 'relationships', index);
      const repeats = fanOuts.filter(({ repeatedBy: hop }) => hop?.entity === from && hop.relationship === name);
      const at = addressOf(document, ['relationships', index]);
      const way = { entity: from, name, target: to, cardinality, at, problems, repeats };
      const mirror = signature(
        to,
        from,
        pairs.map(([own, other]) => [other, own]),
        REVERSED[cardinality],
      );
      if (unpaired.get(mirror)?.ways.push(way)) return void unpaired.delete(mirror);
      const join = { from, to, pairs, cardinality, ways: [way] };
      joins.push(join);
      unpaired.set(signature(from, to, pairs, cardinality), join);
    });
  }
  return joins;
}
