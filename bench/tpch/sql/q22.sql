WITH wealthy AS (
  SELECT c_custkey, c_acctbal, substring(c_phone, 1, 2) AS cntrycode
  FROM customer
  WHERE c_acctbal > 0 AND cntrycode IN ('13', '31', '23', '29', '30', '18', '17')
  QUALIFY c_acctbal > avg(c_acctbal) OVER ()
)
SELECT cntrycode, count(*) AS numcust, sum(c_acctbal) AS totacctbal
FROM wealthy
WHERE NOT EXISTS (SELECT 1 FROM orders WHERE o_custkey = c_custkey)
GROUP BY cntrycode
ORDER BY cntrycode
