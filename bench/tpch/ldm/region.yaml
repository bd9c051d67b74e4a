entity:
  name: Region
  grain: { level: ATOMIC, key: [r_regionkey] }
  attributes:
    - { name: r_regionkey, type: Integer }
    - { name: r_name, type: String }
    - { name: r_comment, type: String }
