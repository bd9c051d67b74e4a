binding:
  entity: LineItem
  physical:
    type: CSV
    location: data/line_items.csv
