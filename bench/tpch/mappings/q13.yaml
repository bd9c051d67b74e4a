mapping:
  name: q13
  description: How many customers have each number of ordinary orders, none included.
  source: { entity: Customer }
  target:
    entity: Q13
    grain: { level: SUMMARY, key: [c_count] }
  morphisms:
    - name: count_orders
      type: FOLD
      path: orders
      fields:
        - { name: c_count, aggregation: COUNT, where: "orders.o_comment NOT LIKE '%special%requests%'" }
  projections:
    - { name: c_count, source: c_count }
    - { name: custdist, aggregation: COUNT }
