mapping:
  name: q19
  description: Revenue from three offers, flown and delivered in person.
  source: { entity: LineItem }
  target:
    entity: Q19
    grain: { level: SUMMARY, key: [] }
  morphisms:
    - name: flown
      type: FILTER
      predicate: l_shipmode IN ('AIR', 'AIR REG') AND l_shipinstruct = 'DELIVER IN PERSON' AND l_quantity <= 30
    - { name: to_part, type: TRAVERSE, path: part }
    - name: on_offer
      type: FILTER
      predicate: >-
        (part.p_brand = 'Brand#12' AND part.p_size BETWEEN 1 AND 5 AND l_quantity BETWEEN 1 AND 11
        AND part.p_container IN ('SM CASE', 'SM BOX', 'SM PACK', 'SM PKG'))
        OR (part.p_brand = 'Brand#23' AND part.p_size BETWEEN 1 AND 10 AND l_quantity BETWEEN 10 AND 20
        AND part.p_container IN ('MED BAG', 'MED BOX', 'MED PKG', 'MED PACK'))
        OR (part.p_brand = 'Brand#34' AND part.p_size BETWEEN 1 AND 15 AND l_quantity BETWEEN 20 AND 30
        AND part.p_container IN ('LG CASE', 'LG BOX', 'LG PACK', 'LG PKG'))
  projections:
    - { name: revenue, source: l_extendedprice * (1 - l_discount), aggregation: SUM }
