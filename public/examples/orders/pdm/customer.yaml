binding:
  entity: Customer
  physical:
    type: CSV
    location: data/customers.csv
