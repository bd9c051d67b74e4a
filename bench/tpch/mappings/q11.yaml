mapping:
  name: q11
  description: The parts that are a notable share of the stock held in Germany.
  source: { entity: PartSupp }
  target:
    entity: Q11
    grain: { level: SUMMARY, key: [ps_partkey] }
  morphisms:
    - { name: to_supplier_nation, type: TRAVERSE, path: supplier.nation }
    - name: german
      type: FILTER
      predicate: supplier.nation.n_name = 'GERMANY'
    - name: per_part
      type: AGGREGATE
      grain: { level: SUMMARY, key: [ps_partkey] }
      fields:
        - { name: ps_partkey, source: ps_partkey }
        - { name: stock_value, source: ps_supplycost * ps_availqty, aggregation: SUM }
    - name: all_parts
      type: WINDOW
      fields:
        - { name: total, source: stock_value, function: SUM }
    - name: notable
      type: FILTER
      predicate: stock_value > total * 0.0001
  projections:
    - { name: ps_partkey, source: ps_partkey }
    - { name: stock_value, source: stock_value }
