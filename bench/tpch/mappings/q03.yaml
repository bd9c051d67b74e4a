mapping:
  name: q03
  description: The ten most valuable building orders not yet shipped.
  source: { entity: LineItem }
  target:
    entity: Q03
    grain: { level: SUMMARY, key: [place] }
  morphisms:
    - name: unshipped
      type: FILTER
      predicate: l_shipdate > DATE '1995-03-15'
    - { name: to_order, type: TRAVERSE, path: order }
    - name: placed
      type: FILTER
      predicate: order.o_orderdate < DATE '1995-03-15'
    - { name: to_order_customer, type: TRAVERSE, path: order.customer }
    - name: building
      type: FILTER
      predicate: order.customer.c_mktsegment = 'BUILDING'
    - name: per_order
      type: AGGREGATE
      grain: { level: SUMMARY, key: [l_orderkey] }
      fields:
        - { name: l_orderkey, source: l_orderkey }
        - { name: revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
        - { name: o_orderdate, source: order.o_orderdate }
        - { name: o_shippriority, source: order.o_shippriority }
    - name: rank_rows
      type: WINDOW
      order_by: [revenue DESC, o_orderdate]
      fields:
        - { name: place, function: ROW_NUMBER }
    - name: first_10
      type: FILTER
      predicate: place <= 10
  projections:
    - { name: place, source: place }
    - { name: l_orderkey, source: l_orderkey }
    - { name: revenue, source: revenue }
    - { name: o_orderdate, source: o_orderdate }
    - { name: o_shippriority, source: o_shippriority }
