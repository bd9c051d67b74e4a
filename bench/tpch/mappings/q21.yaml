mapping:
  name: q21
  description: Saudi suppliers who alone were late on a finished order with several suppliers.
  source: { entity: LineItem }
  target:
    entity: Q21
    grain: { level: SUMMARY, key: [place] }
  morphisms:
    - name: late
      type: FILTER
      predicate: l_receiptdate > l_commitdate
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
    - name: saudi
      type: FILTER
      predicate: supplier.nation.n_name = 'SAUDI ARABIA'
    - { name: to_order, type: TRAVERSE, path: order }
    - name: finished
      type: FILTER
      predicate: order.o_orderstatus = 'F'
    - name: look_at_others
      type: FOLD
      path: order_lines
      fields:
        - { name: shared, source: order_lines.l_suppkey <> l_suppkey, aggregation: ANY }
        - name: other_late
          source: order_lines.l_suppkey <> l_suppkey AND order_lines.l_receiptdate > order_lines.l_commitdate
          aggregation: ANY
    - name: alone_at_fault
      type: FILTER
      predicate: shared AND NOT other_late
    - name: per_supplier
      type: AGGREGATE
      grain: { level: SUMMARY, key: [s_name] }
      fields:
        - { name: s_name, source: supplier.s_name }
        - { name: numwait, aggregation: COUNT }
    - name: rank_rows
      type: WINDOW
      order_by: [numwait DESC, s_name]
      fields:
        - { name: place, function: ROW_NUMBER }
    - name: first_100
      type: FILTER
      predicate: place <= 100
  projections:
    - { name: place, source: place }
    - { name: s_name, source: s_name }
    - { name: numwait, source: numwait }
