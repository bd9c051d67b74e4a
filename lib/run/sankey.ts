import type { Ledger } from './result';

export type Destination = 'output' | 'filtered' | 'errors';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Band {
  /** The step that the records leave. */
  step: string;
  /** `next` is the following step. */
  to: Destination | 'next';
  records: number;
  /** The outline, as an SVG path. */
  path: string;
  /** Where its label starts. */
  label: { x: number; y: number };
}

/**
 * A ledger as a Sankey diagram. It counts input records, which a join or a group cannot change, and not rows. A general
 * layout would draw a few errors among a million records with no width, and leave no lane for their label.
 */
export interface Sankey {
  width: number;
  height: number;
  /** `records` is how many arrive at the step; `room` is the width that its name may take. */
  steps: (Box & { step: string; records: number; room: number })[];
  bands: Band[];
  ends: (Box & { to: Destination; records: number })[];
}

const TOP = 38;
const WHOLE = 84;
/** One record in a million must still be seen. */
const THINNEST = 2.5;
const NODE = 6;
const LANE_GAP = 20;
const END_GAP = 34;
const END_LABELS = 124;
const NARROWEST_STEP = 112;

type Point = readonly [x: number, y: number];

/** A band of even height whose top edge passes through the points. */
function ribbon(points: readonly Point[], height: number): string {
  const edge = (along: readonly Point[]): string =>
    along
      .map(([x, y], at) => {
        const [fromX, fromY] = along[at - 1] ?? [];
        return fromX === undefined ? `${x},${y}` : `C${(fromX + x) / 2},${fromY} ${(fromX + x) / 2},${y} ${x},${y}`;
      })
      .join('');
  return `M${edge(points)}L${edge(points.map(([x, y]): Point => [x, y + height]).reverse())}Z`;
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

export function sankeyOf(ledger: Ledger, widthAtHand: number): Sankey {
  const total = ledger.input_accounting.total_records;
  const thickness = (records: number): number => (records > 0 ? Math.max(THINNEST, (records / total) * WHOLE) : 0);
  const pitch = Math.max(NARROWEST_STEP, (widthAtHand - END_LABELS) / (ledger.steps.length + 0.6));
  const endX = pitch * (ledger.steps.length + 0.6);

  // The last to leave the main band lies nearest to it, so that no two cross until they gather at the right.
  const leaving = ledger.steps
    .flatMap(({ step, records_failed, records_filtered }, at) => [
      { step, at, to: 'errors' as const, records: records_failed },
      { step, at, to: 'filtered' as const, records: records_filtered },
    ])
    .filter(({ records }) => records > 0)
    .reverse();
  const arrived = total - sum(leaving.map(({ records }) => records));
  const flowFrom = (at: number) => {
    const parts = [arrived, ...leaving.filter((each) => each.at >= at).map(({ records }) => records)];
    return { records: sum(parts), height: sum(parts.map(thickness)) };
  };

  let below = TOP;
  const order = new Set<Destination>(['output', ...leaving.map(({ to }) => to), 'filtered', 'errors']);
  const ends = [...order].map((to) => {
    const parts = to === 'output' ? [arrived] : leaving.filter((each) => each.to === to).map(({ records }) => records);
    const end = {
      to,
      records: sum(parts),
      x: endX,
      y: below,
      width: NODE,
      height: Math.max(1, sum(parts.map(thickness))),
    };
    below += end.height + END_GAP;
    return end;
  });

  const steps = ledger.steps.map(({ step }, at) => ({
    step,
    x: at * pitch,
    y: TOP,
    width: NODE,
    room: pitch - 10,
    ...flowFrom(at),
  }));
  const bands = steps.flatMap(({ step, x }, at): Band[] => {
    const { records, height } = flowFrom(at + 1);
    const next = steps[at + 1];
    const path = ribbon(
      [
        [x + NODE, TOP],
        [next?.x ?? endX, TOP],
      ],
      height,
    );
    return records > 0
      ? [{ step, to: next ? 'next' : 'output', records, path, label: { x: x + NODE + 8, y: TOP + height / 2 + 4 } }]
      : [];
  });

  let exit = TOP + thickness(arrived);
  let lane = exit;
  const filled = new Map(ends.map(({ to, y }) => [to, y]));
  for (const { step, at, to, records } of leaving) {
    const height = thickness(records);
    const [from, entry] = [at * pitch + NODE, filled.get(to) ?? 0];
    lane += LANE_GAP;
    const level = from + pitch * 0.45;
    const path = ribbon(
      [
        [from, exit],
        [level, lane],
        [Math.max(level, endX - pitch * 0.6), lane],
        [endX, entry],
      ],
      height,
    );
    bands.push({ step, to, records, path, label: { x: level, y: lane - 5 } });
    filled.set(to, entry + height);
    exit += height;
    lane += height;
  }
  return { width: endX + END_LABELS, height: Math.max(lane + 10, below - END_GAP + 22), steps, bands, ends };
}
