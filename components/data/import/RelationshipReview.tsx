import clsx from 'clsx';
import { Link2 } from 'lucide-react';
import { EmptyState } from '@/components/ui/EmptyState';
import { CommitInput } from '@/components/ui/Input';
import { Select } from '@/components/ui/Select';
import { Checkbox } from '@/components/ui/Switch';
import type { RelationshipProposal } from '@/lib/sources/infer/proposal';
import { TABLE } from '../Profile';
import {
  chosenRelationship,
  isPossible,
  merged,
  relationshipKey,
  type Choices,
  type RelationshipChoice,
} from './choices';

interface RelationshipReviewProps {
  links: RelationshipProposal[];
  choices: Choices;
  onChange(choices: Choices): void;
}

const CARDINALITIES = [
  { value: 'N:1', label: 'Many to one' },
  { value: '1:1', label: 'One to one' },
] as const;

export function RelationshipReview({ links, choices, onChange }: RelationshipReviewProps) {
  if (links.length === 0) {
    return (
      <EmptyState icon={Link2} title="No relationships were found">
        You can draw them afterwards, by dragging from attribute to attribute in the model.
      </EmptyState>
    );
  }
  return (
    <div className="h-full overflow-y-auto rounded-md border">
      <table aria-label="Proposed relationships" className={TABLE}>
        <thead className="bg-raised sticky top-0">
          <tr>
            <th className="w-8">
              <span className="sr-only">Import</span>
            </th>
            <th>Join and evidence</th>
            <th className="w-36">Cardinality</th>
            <th className="w-40">Name</th>
            <th className="w-40">Name of the reverse</th>
          </tr>
        </thead>
        <tbody>
          {links.map((proposed) => {
            const key = relationshipKey(proposed);
            const link = chosenRelationship(proposed, choices);
            const possible = isPossible(proposed, choices);
            const kept = possible && !choices.relationships.get(key)?.left;
            const own = `${link.from}.${link.joinKey.join(' + ')}`;
            const change = (choice: RelationshipChoice) =>
              onChange({ ...choices, relationships: merged(choices.relationships, key, choice) });
            return (
              <tr key={key} className={clsx('h-12', !kept && '[&>:not(:first-child)]:opacity-45')}>
                <td>
                  <Checkbox
                    aria-label={`Relate ${own} to ${link.to}`}
                    checked={kept}
                    disabled={!possible}
                    onChange={(on) => change({ left: !on })}
                  />
                </td>
                <td className="py-1">
                  <div className="font-medium wrap-anywhere">
                    {own} <span className="text-faint">→</span> {link.to}.{link.targetKey.join(' + ')}
                  </div>
                  <div className={clsx('text-xs', link.matched === link.total ? 'text-ok' : 'text-warn')}>
                    {link.evidence}
                  </div>
                </td>
                <td>
                  <Select
                    aria-label={`Cardinality of ${own}`}
                    className="w-full"
                    value={link.cardinality}
                    options={CARDINALITIES}
                    onChange={(cardinality) => change({ cardinality })}
                  />
                </td>
                <td>
                  <CommitInput
                    aria-label={`Name of the relationship on ${own}`}
                    className="w-full"
                    value={link.name}
                    onCommit={(name) => change({ name: name.trim() || proposed.name })}
                  />
                </td>
                <td>
                  <CommitInput
                    aria-label={`Name of the reverse of ${own}`}
                    className="w-full"
                    value={link.inverseName}
                    onCommit={(name) => change({ inverseName: name.trim() || proposed.inverseName })}
                  />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
