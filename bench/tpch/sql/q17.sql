WITH small AS (
  SELECT l_extendedprice
  FROM lineitem
  JOIN part ON p_partkey = l_partkey
  WHERE p_brand = 'Brand#23' AND p_container = 'MED BOX'
  QUALIFY l_quantity * 5 < avg(l_quantity) OVER (PARTITION BY l_partkey)
)
SELECT sum(l_extendedprice) / 7 AS avg_yearly FROM small
