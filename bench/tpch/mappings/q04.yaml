mapping:
  name: q04
  description: One quarter's orders that had a late line, by priority.
  source: { entity: Orders }
  target:
    entity: Q04
    grain: { level: SUMMARY, key: [o_orderpriority] }
  morphisms:
    - name: in_quarter
      type: FILTER
      predicate: o_orderdate >= DATE '1993-07-01' AND o_orderdate < DATE '1993-10-01'
    - name: check_lines
      type: FOLD
      path: lines
      fields:
        - { name: late, source: lines.l_commitdate < lines.l_receiptdate, aggregation: ANY }
    - name: had_late_line
      type: FILTER
      predicate: late
  projections:
    - { name: o_orderpriority, source: o_orderpriority }
    - { name: order_count, aggregation: COUNT }
