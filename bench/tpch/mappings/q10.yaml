mapping:
  name: q10
  description: The twenty customers who returned the most in one quarter.
  source: { entity: LineItem }
  target:
    entity: Q10
    grain: { level: SUMMARY, key: [place] }
  morphisms:
    - name: returned
      type: FILTER
      predicate: l_returnflag = 'R'
    - { name: to_order, type: TRAVERSE, path: order }
    - name: in_quarter
      type: FILTER
      predicate: order.o_orderdate >= DATE '1993-10-01' AND order.o_orderdate < DATE '1994-01-01'
    - { name: to_order_customer_nation, type: TRAVERSE, path: order.customer.nation }
    - name: per_customer
      type: AGGREGATE
      grain: { level: SUMMARY, key: [c_custkey] }
      fields:
        - { name: c_custkey, source: order.customer.c_custkey }
        - { name: c_name, source: order.customer.c_name }
        - { name: revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
        - { name: c_acctbal, source: order.customer.c_acctbal }
        - { name: n_name, source: order.customer.nation.n_name }
        - { name: c_address, source: order.customer.c_address }
        - { name: c_phone, source: order.customer.c_phone }
        - { name: c_comment, source: order.customer.c_comment }
    - name: rank_rows
      type: WINDOW
      order_by: [revenue DESC]
      fields:
        - { name: place, function: ROW_NUMBER }
    - name: first_20
      type: FILTER
      predicate: place <= 20
  projections:
    - { name: place, source: place }
    - { name: c_custkey, source: c_custkey }
    - { name: c_name, source: c_name }
    - { name: revenue, source: revenue }
    - { name: c_acctbal, source: c_acctbal }
    - { name: n_name, source: n_name }
    - { name: c_address, source: c_address }
    - { name: c_phone, source: c_phone }
    - { name: c_comment, source: c_comment }
