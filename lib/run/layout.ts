import { sidingOf, sieveOf, type Part } from '../sql/layout';
import { shareQuery } from '../sql/parts';
import { item, type Layout } from '../sql/tables';
import { contextOf, numberFrom } from './context';
import { sureRecords } from './lookups';

export interface LayoutOptions {
  /** The fewest source records for which a sieve or a siding is considered. With fewer, their statements cost more than they save. */
  partsFrom?: number;
}

/** The sieve and the siding each read the source once more, which pays when they take this share of the rows. */
const WORTH = { sieve: 0.3, siding: 0.5 };

/** Looks at the inputs, to choose how a run is computed. That changes how long it takes, and never what it gives. */
export async function chooseLayout(
  run: Parameters<typeof contextOf>[0],
  { partsFrom = 200_000 }: LayoutOptions,
): Promise<Layout | undefined> {
  const { engine, plan, inputs, keyed } = run;
  if (!engine.dialect.bitmaps) return undefined;
  const layout = { sieve: false, siding: false, sure: await sureRecords(engine, run) };
  // Neither part has room for keys.
  if (keyed || item(inputs, 0).records < partsFrom) return layout;
  const shareOf = async (part?: Part): Promise<number> =>
    part ? numberFrom(engine, shareQuery({ ...contextOf(run), layout }, part)) : 0;
  layout.sieve = (await shareOf(sieveOf(plan))) > WORTH.sieve;
  layout.siding = (await shareOf(sidingOf(plan, layout))) > WORTH.siding;
  return layout;
}
