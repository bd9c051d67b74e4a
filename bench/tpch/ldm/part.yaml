entity:
  name: Part
  grain: { level: ATOMIC, key: [p_partkey] }
  attributes:
    - { name: p_partkey, type: Integer }
    - { name: p_name, type: String }
    - { name: p_mfgr, type: String }
    - { name: p_brand, type: String }
    - { name: p_type, type: String }
    - { name: p_size, type: Integer }
    - { name: p_container, type: String }
    - { name: p_retailprice, type: "Decimal(15,2)" }
    - { name: p_comment, type: String }
