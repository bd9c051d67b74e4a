# A week of wholesale orders. Entities are in ldm/, their files in pdm/, and the mappings in mappings/.
cdme:
  version: "1.0"
  name: Orders
  execution:
    # A run fails when more than 5% of its input records have an error.
    error_threshold: 0.05
