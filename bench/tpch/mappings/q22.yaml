mapping:
  name: q22
  description: Customers in seven countries who have a high balance and no orders.
  source: { entity: Customer }
  target:
    entity: Q22
    grain: { level: SUMMARY, key: [cntrycode] }
  morphisms:
    - name: in_credit
      type: FILTER
      predicate: c_acctbal > 0 AND SUBSTRING(c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    - name: all_customers
      type: WINDOW
      fields:
        - { name: usual, source: c_acctbal, function: AVG }
    - name: above_average
      type: FILTER
      predicate: c_acctbal > usual
    - name: count_orders
      type: FOLD
      path: orders
      fields:
        - { name: order_count, aggregation: COUNT }
    - name: never_ordered
      type: FILTER
      predicate: order_count = 0
  projections:
    - { name: cntrycode, source: "SUBSTRING(c_phone, 1, 2)" }
    - { name: numcust, aggregation: COUNT }
    - { name: totacctbal, source: c_acctbal, aggregation: SUM }
