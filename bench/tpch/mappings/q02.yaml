mapping:
  name: q02
  description: The cheapest European supplier of each brass part of size 15.
  source: { entity: PartSupp }
  target:
    entity: Q02
    grain: { level: ATOMIC, key: [place] }
  morphisms:
    - { name: to_part, type: TRAVERSE, path: part }
    - name: brass
      type: FILTER
      predicate: part.p_size = 15 AND part.p_type LIKE '%BRASS'
    - { name: to_supplier_nation_region, type: TRAVERSE, path: supplier.nation.region }
    - name: european
      type: FILTER
      predicate: supplier.nation.region.r_name = 'EUROPE'
    - name: lowest_cost
      type: WINDOW
      partition_by: [ps_partkey]
      fields:
        - { name: lowest, source: ps_supplycost, function: MIN }
    - name: cheapest
      type: FILTER
      predicate: ps_supplycost = lowest
    - name: rank_rows
      type: WINDOW
      order_by: [supplier.s_acctbal DESC, supplier.nation.n_name, supplier.s_name, ps_partkey]
      fields:
        - { name: place, function: ROW_NUMBER }
    - name: first_100
      type: FILTER
      predicate: place <= 100
  projections:
    - { name: place, source: place }
    - { name: s_acctbal, source: supplier.s_acctbal }
    - { name: s_name, source: supplier.s_name }
    - { name: n_name, source: supplier.nation.n_name }
    - { name: p_partkey, source: part.p_partkey }
    - { name: p_mfgr, source: part.p_mfgr }
    - { name: s_address, source: supplier.s_address }
    - { name: s_phone, source: supplier.s_phone }
    - { name: s_comment, source: supplier.s_comment }
