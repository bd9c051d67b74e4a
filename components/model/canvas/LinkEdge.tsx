import {
  EdgeLabelRenderer,
  useInternalNode,
  type ConnectionLineComponentProps,
  type EdgeProps,
  type InternalNode,
} from '@xyflow/react';
import clsx from 'clsx';
import { memo } from 'react';
import { endAt } from '../diagram/build';
import type { Box } from '../diagram/geometry';
import { routeLink, wayLabel } from '../diagram/route';
import { mappingId, type Link, type Way } from '../diagram/types';
import type { Lineage } from '../diagram/views';
import { pickMember, usePickedMember } from '../picked';
import type { CanvasNode, LinkEdge as LinkEdgeType } from './elements';
import { useLineage } from './lineage';
import { ProblemMark } from './ProblemMark';
import { askToDelete, useCanvas } from './state';
import { useDetailed } from './zoom';

const boxOf = ({ internals, width = 0, height = 0 }: InternalNode): Box => ({
  ...internals.positionAbsolute,
  width,
  height,
});

const useIsPicked = (way: Way | undefined): boolean =>
  usePickedMember(way?.at, 'relationships') === (way?.at.path[1] ?? -1);

function isLit({ kind, from, to, ways: [way] }: Link, lineage: Lineage): boolean {
  if (way) return lineage.sources.has(way.entity) && lineage.sources.has(way.target);
  return kind === 'lineage' || lineage.mappings.some((name) => [from.card, to.card].includes(mappingId(name)));
}

function WayLabel({ way, text }: { way: Way; text: string }) {
  const picked = useIsPicked(way);
  const path = `${way.entity}.${way.name}`;
  return (
    <div className="flex items-center gap-0.5">
      <button
        type="button"
        aria-label={`Relationship ${path}`}
        aria-current={picked || undefined}
        title={`${path} leads to ${way.target} (${way.cardinality})`}
        onClick={() => pickMember(way.entity, way.at, 'canvas')}
        onKeyDown={({ key }) => {
          if (key === 'Delete' || key === 'Backspace')
            askToDelete({ kind: 'relationship', entity: way.entity, name: way.name });
        }}
        className={clsx(
          'text-2xs max-w-28 truncate rounded px-1',
          picked ? 'bg-accent text-on-accent' : 'text-muted hover:text-accent',
        )}
      >
        {text}
      </button>
      <ProblemMark problems={way.problems} of={path} />
    </div>
  );
}

export const LinkEdge = memo(function LinkEdge({ source, target, data }: EdgeProps<LinkEdgeType>) {
  const [from, to] = [useInternalNode(source), useInternalNode(target)];
  const detailed = useDetailed();
  const lineage = useLineage();
  const picked = [useIsPicked(data?.link.ways[0]), useIsPicked(data?.link.ways[1])].includes(true);
  if (!from || !to || !data) return null;
  const { link } = data;
  const { line, marks, label, rightwards } = routeLink(link, boxOf(from), boxOf(to));
  const repeating = link.ways.filter((way) => way.repeats.length > 0);
  const faulty = repeating.length > 0 || link.ways.some((way) => way.problems.length > 0);
  const lit = lineage && isLit(link, lineage);
  const near = picked || from.selected || to.selected;
  const tone = faulty ? 'danger' : lit ? 'trace' : near ? 'accent' : undefined;
  const dimmed = lineage && !tone && 'opacity-35';
  return (
    <g
      className={clsx('model-link', dimmed)}
      data-kind={link.kind}
      data-tone={tone}
      data-far={!detailed || undefined}
      data-strong={picked || repeating.length > 0 || undefined}
    >
      <path d={line} className="line" />
      {detailed && <path d={marks} />}
      {detailed && link.ways.length > 0 && (
        <>
          <path d={line} className="reach" />
          <EdgeLabelRenderer>
            <div
              style={{ transform: `translate(-50%, -50%) translate(${label.x}px, ${label.y}px)` }}
              className={clsx(
                'nopan bg-canvas pointer-events-auto absolute flex flex-col items-center rounded-md',
                faulty && 'z-[1001]',
                lineage && !tone && 'invisible',
              )}
            >
              {link.ways.map((way, index) => (
                <WayLabel key={index} way={way} text={wayLabel(way.name, index, rightwards)} />
              ))}
              {repeating.map((way, index) => (
                <ProblemMark key={index} problems={way.repeats} of={`${way.entity}.${way.name}`} text="Counted twice" />
              ))}
            </div>
          </EdgeLabelRenderer>
        </>
      )}
    </g>
  );
});

/** The line that follows the pointer from an attribute. */
export function DraggedLine({ fromNode, toX: x, toY: y }: ConnectionLineComponentProps<CanvasNode>) {
  const attribute = useCanvas(({ dragging }) => dragging?.attribute);
  const { card } = fromNode.data;
  if (!card || attribute === undefined) return null;
  const link = {
    from: endAt(card, [attribute], 'none'),
    to: { card: '', offsets: [0], mark: 'arrow' as const },
    lane: 0,
  };
  const { line, marks } = routeLink(link, boxOf(fromNode), { x, y, width: 0, height: 0 });
  return (
    <g className="model-link" data-tone="accent" data-strong>
      <path d={line + marks} />
    </g>
  );
}
