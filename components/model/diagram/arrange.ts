import type { Point, Positions } from './geometry';
import { placeCards } from './layout';
import type { Card, Diagram } from './types';

export interface Arrangement {
  cards: Card[];
  positions: Positions;
  /** Where cards were put that the side file did not place. They stay there, so that an edit moves nothing. */
  automatic: Positions;
}

const documentOf = ({ kind, at }: Card) => at && `${kind}:${at.document}:${at.file}`;

/** A card that takes the place of another in the same document is that card, renamed. */
function inherited(cards: Card[], previous: Arrangement): [string, Point][] {
  const now = new Set(cards.map((card) => card.id));
  const gone = new Map(
    previous.cards.filter((card) => card.at && !now.has(card.id)).map((card) => [documentOf(card), card.id]),
  );
  return cards.flatMap((card) => {
    const at = previous.positions.get(card.id) ?? previous.positions.get(gone.get(documentOf(card)) ?? '');
    return at ? [[card.id, at]] : [];
  });
}

/** Places each card where the side file says, else where it was, else where there is room. */
export function arrange(diagram: Diagram, stored: Positions, previous?: Arrangement): Arrangement {
  const { cards } = diagram;
  const ids = new Set(cards.map((card) => card.id));
  // The place of a card that is gone is remembered, since an undo may bring it back.
  const automatic = new Map(previous?.automatic);
  const present = [...automatic].filter(([id]) => ids.has(id));
  const kept = new Map([...(previous ? inherited(cards, previous) : []), ...present, ...stored]);
  const positions = placeCards(diagram, kept);
  for (const [id, at] of positions) if (!stored.has(id)) automatic.set(id, at);
  return { cards, positions, automatic };
}
