import type { OnConnectEnd } from '@xyflow/react';
import { select } from '@/lib/studio/selection';
import type { Card } from '../diagram/types';
import { pickEntity } from '../picked';
import { askToDelete, focusOn, startRelating, startTyping, useCanvas } from './state';

export function pickCard(card: Card): void {
  if (card.kind === 'entity') pickEntity(card.name, 'canvas');
  else select({ entity: undefined, address: card.at, origin: 'canvas' });
}

/** What a key does on a card that has the focus. */
export function cardAction(card: Card, key: string): (() => void) | undefined {
  const { kind, name, at } = card;
  if (key === 'Enter' || key === ' ') return () => pickCard(card);
  if (key === 'f') return () => focusOn(useCanvas.getState().focus === card.id ? undefined : card.id);
  if (!at) return undefined;
  if (key === 'Delete' || key === 'Backspace') return () => askToDelete({ kind, name });
  if (kind !== 'entity') return undefined;
  if (key === 'F2') return () => startTyping({ kind: 'rename', entity: name });
  if (key === 'a') return () => startTyping({ kind: 'new attribute', entity: name });
  return key === 'r' ? () => startRelating({ from: name }) : undefined;
}

/** A line that was dragged from an attribute is let go: on another attribute, on a card, or on nothing. */
export const endDrag: OnConnectEnd = (event) => {
  const { dragging } = useCanvas.getState();
  const point = 'changedTouches' in event ? event.changedTouches[0] : event;
  if (!dragging || !point) return;
  const below = document
    .elementsFromPoint(point.clientX, point.clientY)
    .map((element) => element.closest<HTMLElement>('[data-entity]'));
  const { entity: to, attribute: partner } = below.find(Boolean)?.dataset ?? {};
  const { entity: from, attribute } = dragging;
  const wentNowhere = to === from && (partner === undefined || partner === attribute);
  if (to !== undefined && !wentNowhere) startRelating({ from, attribute, to, partner });
};
