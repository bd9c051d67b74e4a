import {
  Background,
  ConnectionMode,
  MiniMap,
  ReactFlow,
  useConnection,
  useReactFlow,
  type NodeChangeset,
} from '@xyflow/react';
import { useMemo, useState, type KeyboardEvent, type MouseEvent } from 'react';
import { useTheme } from '@/lib/studio/preferences';
import { select, useSelection } from '@/lib/studio/selection';
import type { Point } from '../diagram/geometry';
import type { Card } from '../diagram/types';
import { lineageLinks } from '../diagram/views';
import { pickMember } from '../picked';
import { draftNode, edgesOf, nodesOf, type CanvasNode, type LinkEdge as LinkEdgeType } from './elements';
import { DraftNode, EntityNode } from './EntityNode';
import { cardAction, endDrag, pickCard } from './gestures';
import { useLineage } from './lineage';
import { DraggedLine, LinkEdge } from './LinkEdge';
import { MappingNode } from './MappingNode';
import { saveMoves } from './positions';
import { focusOn, startTyping, useCanvas } from './state';
import type { Scene } from './useScene';
import { MIN_ZOOM, useDetailed } from './zoom';

const NODE_TYPES = { entity: EntityNode, mapping: MappingNode, draft: DraftNode };
const EDGE_TYPES = { link: LinkEdge };
const MINIMAP_FROM = 5;
/** Up to this many cards are all kept in the page, where Tab and a screen reader can reach them. */
const CULL_ABOVE = 60;
const ARIA = {
  'node.a11yDescription.default':
    'Enter picks it and the arrow keys then move it. F2 renames, A adds an attribute, R a relationship, F shows its neighbours, and Delete deletes.',
};

/** The nodes follow the scene and the selection. In between, React Flow moves and selects them. */
function useNodes({ shown, positions }: Scene) {
  const { entity, address } = useSelection();
  const isPicked = (card?: Card) =>
    card?.kind === 'entity'
      ? card.name === entity
      : !!card && card.at.file === address?.file && card.at.document === address.document;
  const picked = shown.cards.find(isPicked)?.id;
  const [state, setState] = useState<{ nodes: CanvasNode[]; positions?: unknown; picked?: string }>({ nodes: [] });
  if (state.positions !== positions || state.picked !== picked) {
    const nodes = nodesOf(shown, positions, state.nodes);
    // Cards that were selected along with the picked one stay selected, to be moved together.
    const agrees =
      nodes.some((node) => node.selected && node.data.card?.id === picked) ||
      (picked === undefined && state.picked === undefined);
    const selected = (node: CanvasNode) => (agrees ? !!node.selected : node.data.card?.id === picked);
    setState({
      positions,
      picked,
      nodes: nodes.map((node) => (selected(node) === !!node.selected ? node : { ...node, selected: selected(node) })),
    });
  }
  return [
    state.nodes,
    (changes: NodeChangeset<CanvasNode>) => setState((now) => ({ ...now, nodes: changes.applyTo(now.nodes) })),
  ] as const;
}

function useEdges({ shown }: Scene): LinkEdgeType[] {
  const lineage = useLineage();
  const links = useMemo(() => [...shown.links, ...(lineage ? lineageLinks(shown, lineage) : [])], [shown, lineage]);
  const [state, setState] = useState<{ edges: LinkEdgeType[]; links?: unknown }>({ edges: [] });
  if (state.links !== links) setState({ links, edges: edgesOf(links, state.edges) });
  return state.edges;
}

export function Canvas({ scene, onReady }: { scene: Scene; onReady(): void }) {
  const flow = useReactFlow<CanvasNode>();
  const theme = useTheme();
  const [cards, applyChanges] = useNodes(scene);
  const edges = useEdges(scene);
  const draftAt = useCanvas(({ typing }) => (typing?.kind === 'new entity' ? typing.at : undefined));
  const nodes = useMemo(() => (draftAt ? [...cards, draftNode(draftAt)] : cards), [cards, draftAt]);
  const relating = useConnection((connection) => connection.inProgress);

  function onNodesChange(changes: NodeChangeset<CanvasNode>) {
    applyChanges(changes);
    const moved = [...changes].flatMap((change): [Card, Point][] => {
      const card = change.type === 'position' && !change.dragging && flow.getNode(change.id)?.data.card;
      return card && change.position ? [[card, change.position]] : [];
    });
    if (moved.length === 0 || scene.focused !== undefined) return;
    saveMoves(
      moved.map(([card, at]) => [card.id, at]),
      `Move ${moved
        .map(([card]) => card.name)
        .join(', ')
        .slice(0, 60)}`,
      'merge',
    );
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.target instanceof HTMLElement)) return;
    if (event.key === 'Escape') return focusOn(undefined);
    const card = flow.getNode(event.target.dataset.id ?? '')?.data.card;
    const action = card && cardAction(card, event.key);
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onDoubleClick({ target, clientX: x, clientY: y }: MouseEvent) {
    if (!(target instanceof Element) || !target.matches('.react-flow__pane')) return;
    focusOn(undefined);
    startTyping({ kind: 'new entity', at: flow.screenToFlowPosition({ x, y }) });
  }

  return (
    <div
      className="model-canvas absolute inset-0"
      data-relating={relating || undefined}
      onKeyDown={onKeyDown}
      onDoubleClick={onDoubleClick}
    >
      <ReactFlow
        aria-label="Model canvas"
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onInit={onReady}
        onNodesChange={onNodesChange}
        onNodeClick={onNodeClick}
        onEdgeClick={onEdgeClick}
        onPaneClick={onPaneClick}
        onConnectEnd={endDrag}
        connectionLineComponent={DraggedLine}
        connectionMode={ConnectionMode.Loose}
        connectionRadius={0}
        connectionDragThreshold={4}
        connectOnClick={false}
        isValidConnection={never}
        selectNodesOnDrag={false}
        elevateNodesOnSelect={false}
        attributionPosition="bottom-left"
        edgesFocusable={false}
        deleteKeyCode={null}
        zoomOnDoubleClick={false}
        minZoom={MIN_ZOOM}
        maxZoom={1.75}
        onlyRenderVisibleElements={cards.length > CULL_ABOVE}
        forceColorMode={theme}
        ariaLabelConfig={ARIA}
      >
        <Dots />
        {cards.length >= MINIMAP_FROM && (
          <MiniMap
            pannable
            zoomable
            ariaLabel="Minimap"
            width={148}
            height={96}
            nodeColor={miniColor}
            nodeBorderRadius={12}
            className="shadow-card m-2 overflow-hidden rounded-lg border"
          />
        )}
      </ReactFlow>
    </div>
  );
}

function Dots() {
  return useDetailed() && <Background gap={20} color="var(--line-strong)" />;
}

/** React Flow must not snap a dragged line to a card's one handle: `endDrag` finds the row. */
const never = () => false;
const miniColor = (node: CanvasNode) => (node.selected ? 'var(--accent)' : undefined);
const onNodeClick = (_: MouseEvent, { data }: CanvasNode) => data.card && pickCard(data.card);

function onEdgeClick(_: MouseEvent, { data }: LinkEdgeType): void {
  const way = data?.link.ways[0];
  if (way) pickMember(way.entity, way.at, 'canvas');
}

function onPaneClick(): void {
  select({ entity: undefined, origin: 'canvas' });
}
