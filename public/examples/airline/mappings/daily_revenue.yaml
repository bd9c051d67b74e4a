mapping:
  name: daily_revenue
  description: The revenue of each day's flown segments, in US dollars.
  source:
    entity: FlightSegment
    epoch: "${epoch}"
  target:
    entity: DailyRevenue
    grain:
      level: DAILY
      key: [flight_date]

  morphisms:
    # Refunds and free staff tickets earn nothing. The ledger lists them as filtered.
    - name: keep_earned
      type: FILTER
      predicate: status = 'FLOWN' AND fare > 0

    - name: real_route
      type: VALIDATE
      expression: origin != destination

    - name: find_booking
      type: TRAVERSE
      path: booking

    # Each segment takes the newest rate on or before its own day, so a Sunday flight has Friday's.
    - name: find_rate
      type: TRAVERSE
      path: booking.rate
      temporal: AS_OF
      at: flight_date

    # The cast rounds to cents and says that the amount is now in dollars.
    - name: convert
      type: DERIVE
      fields:
        - name: fare_usd
          source: CAST(fare * booking.rate.usd_per_unit AS Usd)

  projections:
    - name: flight_date
      source: flight_date
    - name: segments
      aggregation: COUNT
    - name: distance_km
      source: distance_km
      aggregation: SUM
    - name: revenue
      source: fare_usd
      aggregation: SUM
    - name: business_revenue
      source: fare_usd
      aggregation: SUM
      where: cabin = 'BUSINESS'
