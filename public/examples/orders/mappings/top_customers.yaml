mapping:
  name: top_customers
  description: The three customers of each segment who spent the most, over all days.
  # With no epoch, every order is input.
  source:
    entity: Order
  target:
    entity: TopCustomer
    grain:
      level: CUSTOMER
      key: [segment, place]

  morphisms:
    - name: filter_active
      type: FILTER
      predicate: status != 'CANCELLED'

    - name: enrich_customer
      type: TRAVERSE
      path: customer

    # After this step a row is a customer, and only these fields are in scope.
    - name: per_customer
      type: AGGREGATE
      grain:
        level: CUSTOMER
        key: [customer_id]
      fields:
        - { name: customer_id, source: customer.customer_id }
        - { name: customer_name, source: customer.name }
        - { name: segment, source: customer.segment }
        - { name: orders, aggregation: COUNT }
        - { name: spent, source: total_amount, aggregation: SUM }

    - name: rank_in_segment
      type: WINDOW
      partition_by: [segment]
      order_by: [spent DESC]
      fields:
        - { name: place, function: ROW_NUMBER }

    - name: keep_top_three
      type: FILTER
      predicate: place <= 3

  projections:
    - name: segment
      source: segment
    - name: place
      source: place
    - name: customer_name
      source: customer_name
    - name: orders
      source: orders
    - name: spent
      source: spent
