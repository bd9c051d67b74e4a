import { Handle, Position, type NodeProps } from '@xyflow/react';
import clsx from 'clsx';
import { ChevronsDownUp, ChevronsUpDown, Plus, Workflow } from 'lucide-react';
import { memo } from 'react';
import { CARD } from '../diagram/geometry';
import { worstOf } from '../diagram/problems';
import type { EntityCard } from '../diagram/types';
import { readAttribute } from '../edits/attribute-text';
import { addAttribute, createEntity, createMapping } from '../edits/create';
import { nameProblem } from '../edits/rename';
import { usePickedMember } from '../picked';
import { AttributeRow } from './AttributeRow';
import { CardHeader } from './CardHeader';
import type { EntityNode as EntityNodeType } from './elements';
import { InlineName } from './InlineName';
import { Island } from './Island';
import { useLineage } from './lineage';
import { setExpanded, startTyping, stopTyping, useCanvas } from './state';
import { useDetailed } from './zoom';

const WORD_BREAK = /\p{Ll}(?=\p{Lu})|_/gu;
const QUIET = 'text-faint hover:text-accent text-2xs flex h-5 items-center gap-1.5 rounded px-1.5';

function Footer({ entity }: { entity: string }) {
  const adding = useCanvas(({ typing }) => typing?.kind === 'new attribute' && typing.entity === entity);
  return (
    <div style={{ height: CARD.footer }} className="flex items-center justify-between border-t px-1 text-xs">
      {adding ? (
        <InlineName
          repeats
          label={`New attribute of ${entity}`}
          placeholder="name, or name: Type"
          check={(text) => nameProblem({ kind: 'attribute', entity, name: '' }, readAttribute(text).name)}
          onCommit={(text) => {
            setExpanded(entity, true);
            addAttribute(entity, readAttribute(text));
          }}
          onClose={stopTyping}
        />
      ) : (
        <>
          <Island>
            <button
              type="button"
              aria-label={`Add attribute to ${entity}`}
              className={QUIET}
              onClick={() => startTyping({ kind: 'new attribute', entity })}
            >
              <Plus className="size-3" /> Attribute
            </button>
          </Island>
          <Island>
            <button
              type="button"
              aria-label={`New mapping from ${entity}`}
              title="New mapping from this entity"
              className={QUIET}
              onClick={() => createMapping(entity)}
            >
              <Workflow className="size-3" /> New mapping
            </button>
          </Island>
        </>
      )}
    </div>
  );
}

function Rows({ card, selected, lit }: { card: EntityCard; selected: boolean; lit: string[] }) {
  const picked = usePickedMember(card.at, 'attributes');
  const Fold = card.folded > 0 ? ChevronsUpDown : ChevronsDownUp;
  return (
    <ul aria-label={`Attributes of ${card.name}`} style={{ paddingBlock: CARD.padding }}>
      {card.rows.map((row, at) => (
        <AttributeRow
          key={row.index}
          card={card}
          row={row}
          picked={row.index === picked}
          lit={lit.includes(row.name)}
          tabbable={selected && at === 0}
        />
      ))}
      {card.foldable && (
        <li style={{ height: CARD.row }} className="flex items-center px-1">
          <Island>
            <button type="button" className={QUIET} onClick={() => setExpanded(card.name, card.folded > 0)}>
              <Fold className="size-3" /> {card.folded > 0 ? `${card.folded} more` : 'Show fewer'}
            </button>
          </Island>
        </li>
      )}
    </ul>
  );
}

export const EntityNode = memo(function EntityNode({ data: { card }, selected }: NodeProps<EntityNodeType>) {
  const detailed = useDetailed();
  const lineage = useLineage();
  const column = lineage?.target.entity === card.name ? lineage.target.columns : undefined;
  const lit = column ?? lineage?.sources.get(card.name);
  const faulty = worstOf([...card.problems, ...card.rows.flatMap((row) => row.problems)]) === 'error';
  return (
    <div
      data-entity={card.name}
      className={clsx(
        'model-card h-full rounded-lg',
        !card.at && 'outline-dashed',
        selected
          ? 'outline-accent outline-2'
          : faulty
            ? 'outline-danger'
            : lit
              ? 'outline-trace'
              : card.at
                ? 'outline-line-strong'
                : 'outline-accent',
        lineage && !lit && !selected && 'model-card-aside',
      )}
    >
      {detailed && <CardHeader card={card} />}
      {/* All the rows are one handle. The row under the pointer says which attribute a line starts or ends at. */}
      <Handle type="source" position={Position.Right} isConnectableStart={card.at !== undefined} className="model-rows">
        {detailed && <Rows card={card} selected={selected} lit={lit ?? []} />}
      </Handle>
      {detailed && card.at && <Footer entity={card.name} />}
      {!detailed && (
        <div
          className={clsx(
            'grid h-full place-content-center overflow-hidden rounded-lg p-2 text-center text-[32px] leading-9 font-semibold wrap-anywhere',
            (selected || card.origin?.kind === 'mapping') && 'bg-accent-soft',
            faulty && 'bg-danger-soft',
          )}
        >
          {card.name.replace(WORD_BREAK, '$&\u200b')}
          {[...(lit ?? [])].map((name) => (
            <span
              key={name}
              title={`${name}: in the traced cell`}
              className="text-trace truncate text-[26px] leading-8"
            >
              {name}
            </span>
          ))}
        </div>
      )}
    </div>
  );
});

/** The card of an entity that has no name yet. Nothing is written until it has one, as its file is named after it. */
export function DraftNode({ positionAbsoluteX: x, positionAbsoluteY: y }: NodeProps) {
  return (
    <div className="model-card outline-accent flex h-full items-center rounded-lg px-2.5 font-semibold outline-2">
      <InlineName
        label="Name of the new entity"
        placeholder="Name, such as Order"
        check={(name) => nameProblem({ kind: 'entity', name: '' }, name)}
        onCommit={(name) => createEntity(name, { x, y })}
        onClose={stopTyping}
      />
    </div>
  );
}
