# This entity has no binding: its records are the output of daily_revenue, which must keep to this contract.
entity:
  name: DailyRevenue
  description: What was earned on one day.
  grain:
    level: DAILY
    key: [flight_date]
  attributes:
    - { name: flight_date, type: Date }
    - { name: segments, type: Integer, nullable: false }
    - { name: distance_km, type: Integer, nullable: false }
    - { name: revenue, type: Usd, nullable: false, refinement: value > 0 }
    - { name: business_revenue, type: Usd, nullable: false }
