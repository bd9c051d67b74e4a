binding:
  entity: Region
  physical: { type: CSV, location: data/region.csv }
---
binding:
  entity: Nation
  physical: { type: CSV, location: data/nation.csv }
---
binding:
  entity: Supplier
  physical: { type: CSV, location: data/supplier.csv }
---
binding:
  entity: Customer
  physical: { type: CSV, location: data/customer.csv }
---
binding:
  entity: Part
  physical: { type: CSV, location: data/part.csv }
---
binding:
  entity: PartSupp
  physical: { type: CSV, location: data/partsupp.csv }
---
binding:
  entity: Orders
  physical: { type: CSV, location: data/orders.csv }
---
binding:
  entity: LineItem
  physical: { type: CSV, location: data/lineitem.csv }
