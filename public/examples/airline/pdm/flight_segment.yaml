binding:
  entity: FlightSegment
  physical:
    type: CSV
    location: data/flight_segments.csv
  boundaries:
    epoch: { type: PARTITION_FILTER, field: flight_date }
  generation_grain: EVENT
