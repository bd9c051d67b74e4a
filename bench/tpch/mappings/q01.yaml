mapping:
  name: q01
  description: Totals and averages of shipped lines, by return flag and status.
  source: { entity: LineItem }
  target:
    entity: Q01
    grain: { level: SUMMARY, key: [l_returnflag, l_linestatus] }
  morphisms:
    - name: shipped
      type: FILTER
      predicate: l_shipdate <= DATE '1998-09-02'
  projections:
    - { name: l_returnflag, source: l_returnflag }
    - { name: l_linestatus, source: l_linestatus }
    - { name: sum_qty, source: l_quantity, aggregation: SUM }
    - { name: sum_base_price, source: l_extendedprice, aggregation: SUM }
    - { name: sum_disc_price, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
    - { name: sum_charge, source: l_extendedprice * (1 - l_discount) * (1 + l_tax), aggregation: SUM }
    - { name: avg_qty, source: l_quantity, aggregation: AVG }
    - { name: avg_price, source: l_extendedprice, aggregation: AVG }
    - { name: avg_disc, source: l_discount, aggregation: AVG }
    - { name: count_order, aggregation: COUNT }
