mapping:
  name: q12
  description: Lines that left on time and came late, by ship mode and priority.
  source: { entity: LineItem }
  target:
    entity: Q12
    grain: { level: SUMMARY, key: [l_shipmode] }
  morphisms:
    - name: came_late
      type: FILTER
      predicate: >-
        l_shipmode IN ('MAIL', 'SHIP') AND l_shipdate < l_commitdate AND l_commitdate < l_receiptdate
        AND l_receiptdate >= DATE '1994-01-01' AND l_receiptdate < DATE '1995-01-01'
    - { name: to_order, type: TRAVERSE, path: order }
  projections:
    - { name: l_shipmode, source: l_shipmode }
    - { name: high_line_count, aggregation: COUNT, where: "order.o_orderpriority IN ('1-URGENT', '2-HIGH')" }
    - { name: low_line_count, aggregation: COUNT, where: "order.o_orderpriority NOT IN ('1-URGENT', '2-HIGH')" }
