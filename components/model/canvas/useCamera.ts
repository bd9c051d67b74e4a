import { useReactFlow, useReactFlowStoreApi } from '@xyflow/react';
import { useEffect, useEffectEvent, useRef } from 'react';
import { useSelection } from '@/lib/studio/selection';
import { boundsOf, boxesOf, CARD, cardHeight, type Box, type Point, type Positions } from '../diagram/geometry';
import { freeSpot } from '../diagram/layout';
import { LOOP_ROOM } from '../diagram/route';
import { entityId, type Card } from '../diagram/types';
import { setExpanded } from './state';
import type { Scene } from './useScene';
import { DETAIL_ZOOM, MIN_ZOOM } from './zoom';

const READABLE_ZOOM = 0.6;
const PADDING = 40;

export interface Camera {
  fit(positions?: Positions): void;
  reveal(box: Box): void;
  /** Where a new card can stand, as near the middle of the view as there is room. */
  freePlace(): Point;
}

/** Moves the view: to the whole at first and on a change of focus, and to whatever is picked elsewhere. */
export function useCamera({ shown, positions, focused }: Scene, ready: boolean): Camera {
  const flow = useReactFlow();
  const { viewportStore } = useReactFlowStoreApi();

  function view(): Box & { zoom: number } {
    const {
      width,
      height,
      transform: [x, y, zoom],
    } = viewportStore.getState();
    return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom, zoom };
  }

  function framing(cards: Card[], at: Positions): Point & { zoom: number } {
    const { width, height } = viewportStore.getState();
    const boxes = boxesOf(cards, at);
    const loops = shown.links
      .flatMap(({ from, to }) => (from.card === to.card && boxes.get(from.card)) || [])
      .map((box) => ({ ...box, x: box.x - LOOP_ROOM }));
    const bounds = boundsOf([...boxes.values(), ...loops]);
    const zoom = Math.max(
      MIN_ZOOM,
      Math.min(1, (width - 2 * PADDING) / bounds.width, (height - 2 * PADDING) / bounds.height),
    );
    return { x: bounds.x + bounds.width / 2, y: bounds.y + bounds.height / 2, zoom };
  }

  const show = ({ x, y, zoom }: Point & { zoom: number }) => void flow.setCenter(x, y, { zoom });
  const fit = (at = positions) => show(framing(shown.cards, at));

  /** Pans no further than it must, so that what was in view stays in view. */
  function reveal(box: Box) {
    const now = view();
    if (now.zoom < READABLE_ZOOM)
      return void flow.setCenter(box.x + box.width / 2, box.y + Math.min(box.height / 2, 200), { zoom: 0.85 });
    const into = (start: number, size: number, from: number, length: number) =>
      Math.min(from - PADDING / 2, Math.max(start, from + length + PADDING / 2 - size));
    const [x, y] = [into(now.x, now.width, box.x, box.width), into(now.y, now.height, box.y, box.height)];
    void flow.setViewport({ x: -x * now.zoom, y: -y * now.zoom, zoom: now.zoom });
  }

  function freePlace(): Point {
    const { x, y, width, height } = view();
    const wanted =
      shown.cards.length === 0
        ? { x: x + PADDING, y: y + PADDING }
        : { x: x + (width - CARD.width) / 2, y: y + height / 4 };
    return freeSpot(wanted, { width: CARD.width, height: cardHeight(5, true) }, [
      ...boxesOf(shown.cards, positions).values(),
    ]);
  }

  // Where the whole would show no attributes, the declared entities may, without the mappings beside them.
  const frame = useEffectEvent(() => {
    const entities = shown.cards.filter(({ kind, at }) => kind === 'entity' && at);
    const [whole, part] = [framing(shown.cards, positions), framing(entities, positions)];
    show(whole.zoom < DETAIL_ZOOM && entities.length > 0 && part.zoom >= DETAIL_ZOOM ? part : whole);
  });
  useEffect(() => {
    if (ready) frame();
  }, [ready, focused]);

  const selection = useSelection();
  const followed = useRef<unknown>(undefined);
  const follow = useEffectEvent(() => {
    const card = shown.cards.find(({ id }) => id === entityId(selection.entity ?? ''));
    const at = card && positions.get(card.id);
    if (followed.current === selection || card?.kind !== 'entity' || !at) return;
    followed.current = selection;
    const [list, index] = selection.address?.path ?? [];
    if (list === 'attributes' && typeof index === 'number' && !card.rows.some((row) => row.index === index))
      setExpanded(card.name, true);
    if (selection.origin !== 'canvas') reveal({ ...at, width: card.width, height: card.height });
  });
  useEffect(() => {
    if (ready) follow();
  }, [ready, selection, shown]);

  return { fit, reveal, freePlace };
}
