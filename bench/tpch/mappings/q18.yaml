mapping:
  name: q18
  description: The hundred most valuable orders of more than 300 units.
  source: { entity: Orders }
  target:
    entity: Q18
    grain: { level: ATOMIC, key: [place] }
  morphisms:
    - name: sum_lines
      type: FOLD
      path: lines
      fields:
        - { name: quantity, source: lines.l_quantity, aggregation: SUM }
    - name: large
      type: FILTER
      predicate: quantity > 300
    - { name: to_customer, type: TRAVERSE, path: customer }
    - name: rank_rows
      type: WINDOW
      order_by: [o_totalprice DESC, o_orderdate]
      fields:
        - { name: place, function: ROW_NUMBER }
    - name: first_100
      type: FILTER
      predicate: place <= 100
  projections:
    - { name: place, source: place }
    - { name: c_name, source: customer.c_name }
    - { name: c_custkey, source: customer.c_custkey }
    - { name: o_orderkey, source: o_orderkey }
    - { name: o_orderdate, source: o_orderdate }
    - { name: o_totalprice, source: o_totalprice }
    - { name: quantity, source: quantity }
