mapping:
  name: revenue_by_category
  description: Revenue and units of each product category, from the orders' line items.
  source:
    entity: Order
    epoch: "${epoch}"
  target:
    entity: CategoryRevenue
    grain:
      level: DAILY
      key: [order_date, category]

  morphisms:
    - name: filter_active
      type: FILTER
      predicate: status != 'CANCELLED'

    # From here on there is one row for each line item, so the order's total_amount can no longer be summed.
    - name: each_line
      type: TRAVERSE
      path: line_items
      cardinality: "1:N"

    - name: find_product
      type: TRAVERSE
      path: line_items.product

    - name: price_line
      type: DERIVE
      fields:
        - name: line_amount
          source: line_items.quantity * line_items.unit_price

  projections:
    - name: order_date
      source: order_date
    - name: category
      source: line_items.product.category
    # `per` counts an order once, however many of its lines are in the category.
    - name: orders
      source: order_id
      aggregation: COUNT
      per: Order
    - name: units
      source: line_items.quantity
      aggregation: SUM
    - name: revenue
      source: line_amount
      aggregation: SUM
