# The 22 TPC-H queries as mappings. Each is beside its plain SQL in sql/, and generate.ts makes the data.
# Output is ordered by its key, so a query with a LIMIT has its ranking as the extra column `place`.
cdme:
  version: "1.0"
  name: TPC-H
  execution:
    error_threshold: 0
