mapping:
  name: q15
  description: The supplier, or suppliers, with the most revenue in one quarter.
  source: { entity: LineItem }
  target:
    entity: Q15
    grain: { level: SUMMARY, key: [s_suppkey] }
  morphisms:
    - name: in_quarter
      type: FILTER
      predicate: l_shipdate >= DATE '1996-01-01' AND l_shipdate < DATE '1996-04-01'
    - { name: to_supplier, type: TRAVERSE, path: supplier }
    - name: per_supplier
      type: AGGREGATE
      grain: { level: SUMMARY, key: [s_suppkey] }
      fields:
        - { name: s_suppkey, source: supplier.s_suppkey }
        - { name: s_name, source: supplier.s_name }
        - { name: s_address, source: supplier.s_address }
        - { name: s_phone, source: supplier.s_phone }
        - { name: total_revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
    - name: all_suppliers
      type: WINDOW
      fields:
        - { name: best, source: total_revenue, function: MAX }
    - name: top
      type: FILTER
      predicate: total_revenue = best
  projections:
    - { name: s_suppkey, source: s_suppkey }
    - { name: s_name, source: s_name }
    - { name: s_address, source: s_address }
    - { name: s_phone, source: s_phone }
    - { name: total_revenue, source: total_revenue }
