entity:
  name: Product
  description: An item of the catalogue.
  grain:
    level: ATOMIC
    key: [product_id]
  attributes:
    - { name: product_id, type: String }
    - { name: name, type: String, nullable: false }
    - { name: category, type: String, nullable: false }
    - { name: list_price, type: Money }
