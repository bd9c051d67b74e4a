mapping:
  name: order_summary
  description: What each customer ordered each day.
  source:
    entity: Order
    epoch: "${epoch}" # the epoch chosen for the run
  target:
    entity: DailyOrderSummary
    grain:
      level: DAILY
      key: [customer_id, order_date]

  # The steps, in order. The ledger accounts for every row that one of them filters or rejects.
  morphisms:
    - name: filter_active
      type: FILTER
      predicate: status != 'CANCELLED'

    # An order whose customer is unknown becomes an error. It does not vanish.
    - name: enrich_customer
      type: TRAVERSE
      path: customer
      cardinality: "N:1"

  projections:
    - name: customer_id
      source: customer.customer_id
    - name: order_date
      source: order_date
    # The key determines the name, so it needs no aggregation.
    - name: customer_name
      source: customer.name
    - name: order_count
      source: order_id
      aggregation: COUNT
    # Try customer.credit_limit here: it would be counted once for each order, so it does not compile.
    - name: total_amount
      source: total_amount
      aggregation: SUM
    # A cell of this column traces to the web orders alone.
    - name: web_amount
      source: total_amount
      aggregation: SUM
      where: channel = 'WEB'

  validations:
    - name: amount_positive
      expression: total_amount > 0
