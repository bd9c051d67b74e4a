binding:
  entity: ExchangeRate
  physical:
    type: CSV
    location: data/exchange_rates.csv
  boundaries:
    epoch: { type: PARTITION_FILTER, field: rate_date }
  generation_grain: EVENT
