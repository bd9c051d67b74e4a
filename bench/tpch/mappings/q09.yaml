mapping:
  name: q09
  description: Profit on green parts, by the supplier's nation and year.
  source: { entity: LineItem }
  target:
    entity: Q09
    grain: { level: SUMMARY, key: [nation, o_year] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: green
      type: FILTER
      predicate: part.p_name LIKE '%green%'
    - { name: to_supply, type: TRAVERSE, path: supply }
    - { name: to_order, type: TRAVERSE, path: order }
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
  projections:
    - { name: nation, source: supplier.nation.n_name }
    - { name: o_year, source: YEAR(order.o_orderdate) }
    - name: sum_profit
      source: l_extendedprice * (1 - l_discount) - supply.ps_supplycost * l_quantity
      aggregation: SUM
