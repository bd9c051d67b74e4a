export interface EpochCount {
  epoch: string;
  records: number;
}

const DAY = /^\d{4}-\d\d-\d\d$/;

/** What the picker offers, newest first: for days, also the whole range and each year and month that has several. */
export function epochChoices(epochs: readonly EpochCount[]): EpochCount[] {
  const newest = epochs.toReversed();
  if (epochs.length < 2 || !epochs.every(({ epoch }) => DAY.test(epoch))) return newest;
  const periods = (length: number): EpochCount[] => {
    const totals = new Map<string, number>();
    for (const { epoch, records } of newest)
      totals.set(epoch.slice(0, length), (totals.get(epoch.slice(0, length)) ?? 0) + records);
    return [...totals].map(([epoch, records]) => ({ epoch, records }));
  };
  const [years, months] = [periods(4), periods(7)];
  const all = { epoch: `${epochs[0]?.epoch}..${newest[0]?.epoch}`, records: periods(0)[0]?.records ?? 0 };
  return [...(years.length > 1 ? [all] : []), ...(months.length > 1 ? years : []), ...months, ...newest];
}

/** Whether an epoch that was chosen for another mapping selects anything here. */
function selectsAny(wanted: string, epochs: readonly EpochCount[]): boolean {
  const [from = '', to = from] = wanted.split('..');
  return epochs.some(
    ({ epoch }) => epoch === wanted || (DAY.test(epoch) && epoch >= from && epoch.slice(0, to.length) <= to),
  );
}

/** The epoch last used in the project if it fits the data, and else the newest. */
export function defaultEpoch(last: string | undefined, epochs: readonly EpochCount[]): string | undefined {
  return last !== undefined && (epochs.length === 0 || selectsAny(last, epochs)) ? last : epochs.at(-1)?.epoch;
}
