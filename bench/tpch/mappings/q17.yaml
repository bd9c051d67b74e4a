mapping:
  name: q17
  description: Yearly revenue from lines under a fifth of their part's usual quantity.
  source: { entity: LineItem }
  target:
    entity: Q17
    grain: { level: SUMMARY, key: [] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: boxed
      type: FILTER
      predicate: part.p_brand = 'Brand#23' AND part.p_container = 'MED BOX'
    - name: per_part
      type: WINDOW
      partition_by: [l_partkey]
      fields:
        - { name: usual, source: l_quantity, function: AVG }
    - name: small
      type: FILTER
      predicate: l_quantity * 5 < usual
    - name: totals
      type: AGGREGATE
      grain: { level: SUMMARY, key: [] }
      fields:
        - { name: revenue, source: l_extendedprice, aggregation: SUM }
  # A sum of nothing is 0 here and null in SQL.
  projections:
    - { name: avg_yearly, source: "NULLIF(revenue, 0) / 7" }
