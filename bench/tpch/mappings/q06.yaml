mapping:
  name: q06
  description: What small discounts on small quantities cost in one year.
  source: { entity: LineItem }
  target:
    entity: Q06
    grain: { level: SUMMARY, key: [] }
  morphisms:
    - name: small_discounts
      type: FILTER
      predicate: >-
        l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
        AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24
  projections:
    - { name: revenue, source: l_extendedprice * l_discount, aggregation: SUM }
