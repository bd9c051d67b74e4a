mapping:
  name: monthly_revenue
  description: Revenue by month, with a running total for the year.
  # daily_revenue runs first, with the same epoch.
  source:
    entity: DailyRevenue
  target:
    entity: MonthlyRevenue
    grain:
      level: MONTHLY
      key: [month]

  morphisms:
    - name: per_month
      type: AGGREGATE
      grain:
        level: MONTHLY
        key: [month]
      fields:
        - { name: month, source: "DATE_TRUNC('month', flight_date)" }
        - { name: segments, source: segments, aggregation: SUM }
        - { name: revenue, source: revenue, aggregation: SUM }
        - { name: best_day, source: flight_date, aggregation: LAST, with: { order_by: [revenue] } }
        # RATIO is defined in types/aggregators.yaml.
        - { name: usd_per_km, source: revenue, aggregation: RATIO, with: { base: distance_km } }

    # A cell of year_to_date traces to this month's segments and to those of the months before.
    - name: running_total
      type: WINDOW
      partition_by: [YEAR(month)]
      order_by: [month]
      fields:
        - { name: year_to_date, function: SUM, source: revenue }

  projections:
    - name: month
      source: month
    - name: segments
      source: segments
    - name: revenue
      source: revenue
    - name: year_to_date
      source: year_to_date
    - name: usd_per_km
      source: usd_per_km
    - name: best_day
      source: best_day
