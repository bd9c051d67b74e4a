mapping:
  name: q08
  description: Brazil's share of the American market for one type of part, by year.
  source: { entity: LineItem }
  target:
    entity: Q08
    grain: { level: SUMMARY, key: [o_year] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: steel
      type: FILTER
      predicate: part.p_type = 'ECONOMY ANODIZED STEEL'
    - { name: to_order, type: TRAVERSE, path: order }
    - name: in_years
      type: FILTER
      predicate: order.o_orderdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31'
    - { name: to_order_customer_nation_region, type: TRAVERSE, path: order.customer.nation.region }
    - name: american
      type: FILTER
      predicate: order.customer.nation.region.r_name = 'AMERICA'
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
    - name: per_year
      type: AGGREGATE
      grain: { level: SUMMARY, key: [o_year] }
      fields:
        - { name: o_year, source: YEAR(order.o_orderdate) }
        - name: brazil
          source: l_extendedprice * (1 - l_discount)
          aggregation: SUM
          where: supplier.nation.n_name = 'BRAZIL'
        - { name: market, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
  projections:
    - { name: o_year, source: o_year }
    - { name: mkt_share, source: brazil / market }
