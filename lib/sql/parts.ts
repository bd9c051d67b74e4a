/** What fills the sieve and the siding: see `layout.ts`. */
import { column, columns, where } from './clauses';
import { partsOf, sidingIds, type Part } from './layout';
import { route } from './pass';
import { stageAt, type SqlContext } from './tables';

/** The `id` and `fate` of each record that goes to the sieve. */
export function sievedQuery(context: SqlContext, { until, fates }: Part): string {
  const router = route(context, { stage: 0 }, { until });
  const { holds } = router.among(fates);
  return router.pipeline.select(
    [`${column(stageAt(context, 0).id)} AS id`, `${fates.length === 1 ? fates[0] : router.fate()} AS fate`],
    where(holds),
  );
}

/** The ids of each row that goes to the siding, and its `fate` if there are several. */
export function sidingQuery(context: SqlContext, siding: Part): string {
  const { until, fates } = siding;
  const router = route(context, { stage: 0 }, { until }, [partsOf(context).sieve]);
  const { holds } = router.among(fates);
  const fate = fates.length === 1 ? [] : [`${router.fate()} AS fate`];
  return router.pipeline.select([...columns(sidingIds(context.plan, siding)), ...fate], where(holds));
}

/** The share, as `n`, that a part would take of the first few rows to come to it. */
export function shareQuery(context: SqlContext, { until, fates }: Part): string {
  const router = route(context, { stage: 0 }, { until }, [partsOf(context).sieve]);
  router.pipeline.limitFirst(4096);
  return router.pipeline.select([`avg(CAST(${router.among(fates).holds} AS INTEGER)) AS n`]);
}
