mapping:
  name: q05
  description: Revenue in each Asian nation where customer and supplier are both local.
  source: { entity: LineItem }
  target:
    entity: Q05
    grain: { level: SUMMARY, key: [n_name] }
  morphisms:
    - { name: to_order, type: TRAVERSE, path: order }
    - name: in_year
      type: FILTER
      predicate: order.o_orderdate >= DATE '1994-01-01' AND order.o_orderdate < DATE '1995-01-01'
    - { name: to_supplier_nation_region, type: TRAVERSE, path: supplier.nation.region }
    - name: asian
      type: FILTER
      predicate: supplier.nation.region.r_name = 'ASIA'
    - { name: to_order_customer, type: TRAVERSE, path: order.customer }
    - name: local
      type: FILTER
      predicate: order.customer.c_nationkey = supplier.s_nationkey
  projections:
    - { name: n_name, source: supplier.nation.n_name }
    - { name: revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
