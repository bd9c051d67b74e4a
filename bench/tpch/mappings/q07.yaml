mapping:
  name: q07
  description: Trade between France and Germany, by direction and year.
  source: { entity: LineItem }
  target:
    entity: Q07
    grain: { level: SUMMARY, key: [supp_nation, cust_nation, l_year] }
  morphisms:
    - name: in_years
      type: FILTER
      predicate: l_shipdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31'
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
    - name: from_either
      type: FILTER
      predicate: supplier.nation.n_name IN ('FRANCE', 'GERMANY')
    - { name: to_order_customer_nation, type: TRAVERSE, path: order.customer.nation }
    - name: to_the_other
      type: FILTER
      predicate: >-
        order.customer.nation.n_name IN ('FRANCE', 'GERMANY')
        AND order.customer.nation.n_name <> supplier.nation.n_name
  projections:
    - { name: supp_nation, source: supplier.nation.n_name }
    - { name: cust_nation, source: order.customer.nation.n_name }
    - { name: l_year, source: YEAR(l_shipdate) }
    - { name: revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
