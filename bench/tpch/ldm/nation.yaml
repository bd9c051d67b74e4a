entity:
  name: Nation
  grain: { level: ATOMIC, key: [n_nationkey] }
  attributes:
    - { name: n_nationkey, type: Integer }
    - { name: n_name, type: String }
    - { name: n_regionkey, type: Integer }
    - { name: n_comment, type: String }
  relationships:
    - name: region
      target: Region
      cardinality: "N:1"
      join_key: n_regionkey
