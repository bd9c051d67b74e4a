SELECT s_name, count(*) AS numwait
FROM lineitem own
JOIN supplier ON s_suppkey = own.l_suppkey
JOIN nation ON n_nationkey = s_nationkey
JOIN orders ON o_orderkey = own.l_orderkey
WHERE own.l_receiptdate > own.l_commitdate AND n_name = 'SAUDI ARABIA' AND o_orderstatus = 'F'
  AND EXISTS (SELECT 1 FROM lineitem other WHERE other.l_orderkey = own.l_orderkey AND other.l_suppkey <> own.l_suppkey)
  AND NOT EXISTS (
    SELECT 1 FROM lineitem other
    WHERE other.l_orderkey = own.l_orderkey AND other.l_suppkey <> own.l_suppkey
      AND other.l_receiptdate > other.l_commitdate
  )
GROUP BY s_name
ORDER BY numwait DESC, s_name
LIMIT 100
