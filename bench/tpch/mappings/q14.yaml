mapping:
  name: q14
  description: The percentage of one month's revenue that came from promotions.
  source: { entity: LineItem }
  target:
    entity: Q14
    grain: { level: SUMMARY, key: [] }
  morphisms:
    - name: in_month
      type: FILTER
      predicate: l_shipdate >= DATE '1995-09-01' AND l_shipdate < DATE '1995-10-01'
    - { name: to_part, type: TRAVERSE, path: part }
    - name: totals
      type: AGGREGATE
      grain: { level: SUMMARY, key: [] }
      fields:
        - name: promoted
          source: l_extendedprice * (1 - l_discount)
          aggregation: SUM
          where: part.p_type LIKE 'PROMO%'
        - { name: total, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
  projections:
    - { name: promo_revenue, source: 100 * promoted / total }
