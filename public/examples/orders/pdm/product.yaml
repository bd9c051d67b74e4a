binding:
  entity: Product
  physical:
    type: CSV
    location: data/products.csv
