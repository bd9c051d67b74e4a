entity:
  name: ExchangeRate
  description: What one unit of a currency is worth. There is no rate for a Saturday or a Sunday.
  grain:
    level: DAILY
    key: [currency, rate_date]
  attributes:
    - { name: currency, type: String }
    - { name: rate_date, type: Date }
    - { name: usd_per_unit, type: "Decimal(12,6)", nullable: false, refinement: value > 0 }
