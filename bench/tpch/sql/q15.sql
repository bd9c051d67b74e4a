WITH per_supplier AS (
  SELECT l_suppkey, sum(l_extendedprice * (1 - l_discount)) AS total_revenue
  FROM lineitem
  WHERE l_shipdate >= DATE '1996-01-01' AND l_shipdate < DATE '1996-04-01'
  GROUP BY l_suppkey
  QUALIFY total_revenue = max(total_revenue) OVER ()
)
SELECT s_suppkey, s_name, s_address, s_phone, total_revenue
FROM per_supplier
JOIN supplier ON s_suppkey = l_suppkey
ORDER BY s_suppkey
