WITH overstocked AS (
  SELECT ps_suppkey
  FROM partsupp
  JOIN part ON p_partkey = ps_partkey
  JOIN lineitem ON l_partkey = ps_partkey AND l_suppkey = ps_suppkey
  WHERE p_name LIKE 'forest%' AND l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
  GROUP BY ps_partkey, ps_suppkey, ps_availqty
  HAVING ps_availqty > 0.5 * sum(l_quantity)
)
SELECT s_name, s_address
FROM supplier
JOIN nation ON n_nationkey = s_nationkey
WHERE n_name = 'CANADA' AND s_suppkey IN (SELECT ps_suppkey FROM overstocked)
ORDER BY s_name
