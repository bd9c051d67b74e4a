entity:
  name: Customer
  description: A company that buys from us.
  grain:
    level: ATOMIC
    key: [customer_id]
  attributes:
    - { name: customer_id, type: String }
    - { name: name, type: String, nullable: false }
    - { name: segment, type: String, allowed_values: [ENTERPRISE, MID_MARKET, SMALL_BUSINESS] }
    - { name: country, type: String }
    - { name: credit_limit, type: Money }
