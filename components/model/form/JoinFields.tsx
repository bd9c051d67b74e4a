import { Plus, X } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Segmented } from '@/components/ui/Tabs';
import type { EntityDocument } from '@/lib/project/schema/model';
import { cardinalityFromKeys, keyOf, type Draft } from '../edits/propose-relationship';

type Join = Pick<Draft, 'pairs' | 'cardinality'>;

interface JoinFieldsProps {
  from: EntityDocument;
  to: EntityDocument;
  join: Join;
  onChange(join: Join): void;
}

const CARDINALITIES = [
  { value: 'N:1', label: 'Many to one' },
  { value: '1:1', label: 'One to one' },
  { value: '1:N', label: 'One to many' },
] as const;

const optionsOf = (entity: EntityDocument) =>
  entity.attributes.map(({ name, type }) => ({
    value: name,
    hint: keyOf(entity).includes(name) ? `key · ${type}` : type,
  }));

/** The next pair to offer: the first key attribute of the far side that is not joined yet, and its namesake. */
function nextPair(from: EntityDocument, to: EntityDocument, pairs: Join['pairs']): [string, string] | undefined {
  const unused = (entity: EntityDocument, side: 0 | 1) =>
    [...keyOf(entity), ...entity.attributes.map(({ name }) => name)].filter(
      (name) => !pairs.some((pair) => pair[side] === name),
    );
  const [own, [other]] = [unused(from, 0), unused(to, 1)];
  const partner = own.find((name) => name === other) ?? own[0];
  return partner === undefined || other === undefined ? undefined : [partner, other];
}

/** Which attributes a relationship joins, and how many records it finds. */
export function JoinFields({ from, to, join: { pairs, cardinality }, onChange }: JoinFieldsProps) {
  const proposed = cardinalityFromKeys(from, to, pairs);
  const next = nextPair(from, to, pairs);
  function setPairs(changed: Join['pairs']) {
    const fromKeys = cardinalityFromKeys(from, to, changed);
    onChange({ pairs: changed, cardinality: fromKeys.proven ? fromKeys.cardinality : cardinality });
  }
  const numbered = (label: string, index: number) => (index === 0 ? label : `${label} ${index + 1}`);
  return (
    <>
      <div className="grid grid-cols-[minmax(0,1fr)_auto_minmax(0,1fr)_auto] items-center gap-1">
        <span className="text-muted col-span-2 truncate text-xs font-medium">{from.name}</span>
        <span className="text-muted col-span-2 truncate text-xs font-medium">{to.name}</span>
        {pairs.map(([own, other], index) => (
          <div key={index} className="contents">
            <Combobox
              aria-label={numbered('Join key', index)}
              value={own}
              options={optionsOf(from)}
              onChange={(name) => setPairs(pairs.with(index, [name, other]))}
            />
            <span className="text-faint">=</span>
            <Combobox
              aria-label={numbered('Target key', index)}
              value={other}
              options={optionsOf(to)}
              onChange={(name) => setPairs(pairs.with(index, [own, name]))}
            />
            {pairs.length > 1 ? (
              <IconButton
                icon={X}
                size="sm"
                label={`Stop joining on ${own}`}
                onClick={() => setPairs(pairs.toSpliced(index, 1))}
              />
            ) : (
              <span />
            )}
          </div>
        ))}
      </div>
      {next && (
        <Button variant="ghost" size="sm" icon={Plus} className="self-start" onClick={() => setPairs([...pairs, next])}>
          Join on another attribute
        </Button>
      )}
      <Segmented
        label="Cardinality"
        value={cardinality}
        options={CARDINALITIES}
        onChange={(chosen) => onChange({ pairs, cardinality: chosen })}
      />
      <p className="text-faint text-xs">
        {proposed.reason}{' '}
        {proposed.proven && proposed.cardinality !== cardinality && `That makes it ${proposed.cardinality}.`}
      </p>
    </>
  );
}
