mapping:
  name: q16
  description: How many suppliers without complaints offer each kind of part.
  source: { entity: PartSupp }
  target:
    entity: Q16
    grain: { level: SUMMARY, key: [p_brand, p_type, p_size] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: wanted
      type: FILTER
      predicate: >-
        part.p_size IN (49, 14, 23, 45, 19, 3, 36, 9)
        AND part.p_brand <> 'Brand#45' AND part.p_type NOT LIKE 'MEDIUM POLISHED%'
    - { name: to_supplier, type: TRAVERSE, path: supplier }
    - name: no_complaints
      type: FILTER
      predicate: supplier.s_comment NOT LIKE '%Customer%Complaints%'
  projections:
    - { name: p_brand, source: part.p_brand }
    - { name: p_type, source: part.p_type }
    - { name: p_size, source: part.p_size }
    - { name: supplier_cnt, source: ps_suppkey, aggregation: COUNT_DISTINCT }
