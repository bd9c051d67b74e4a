binding:
  entity: Order
  physical:
    type: CSV
    location: data/orders.csv
  # A run's epoch (a day, a month, a year or a range) selects orders by this field.
  boundaries:
    epoch: { type: PARTITION_FILTER, field: order_date }
  generation_grain: EVENT
