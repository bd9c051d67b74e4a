mapping:
  name: order_reconciliation
  description: The orders whose total differs from the sum of their line items.
  source:
    entity: Order
    epoch: "${epoch}"
  target:
    entity: OrderMismatch
    grain:
      level: ATOMIC
      key: [order_id]

  morphisms:
    # A fold sums each order's lines and keeps one row for each order, even for one with no lines.
    - name: sum_lines
      type: FOLD
      path: line_items
      fields:
        - name: line_count
          aggregation: COUNT
        - name: line_total
          source: line_items.quantity * line_items.unit_price
          aggregation: SUM

    - name: keep_mismatches
      type: FILTER
      predicate: total_amount != line_total

  projections:
    - name: order_id
      source: order_id
    - name: line_count
      source: line_count
    - name: total_amount
      source: total_amount
    - name: line_total
      source: line_total
    - name: difference
      source: total_amount - line_total
