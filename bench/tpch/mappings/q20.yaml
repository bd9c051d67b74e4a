mapping:
  name: q20
  description: Canadian suppliers who hold more than half a year's sales of a forest part.
  source: { entity: PartSupp }
  target:
    entity: Q20
    grain: { level: SUMMARY, key: [s_name] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: forest
      type: FILTER
      predicate: part.p_name LIKE 'forest%'
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
    - name: canadian
      type: FILTER
      predicate: supplier.nation.n_name = 'CANADA'
    - name: sum_sales
      type: FOLD
      path: lines
      fields:
        - { name: sold, source: lines.l_quantity, aggregation: SUM, where: YEAR(lines.l_shipdate) = 1994 }
    # A sum of nothing is 0 here and null in SQL, where it drops the part.
    - name: overstocked
      type: FILTER
      predicate: sold > 0 AND ps_availqty > 0.5 * sold
    - name: per_supplier
      type: AGGREGATE
      grain: { level: SUMMARY, key: [s_suppkey] }
      fields:
        - { name: s_suppkey, source: supplier.s_suppkey }
        - { name: s_name, source: supplier.s_name }
        - { name: s_address, source: supplier.s_address }
        - { name: parts, aggregation: COUNT }
  projections:
    - { name: s_name, source: s_name }
    - { name: s_address, source: s_address }
