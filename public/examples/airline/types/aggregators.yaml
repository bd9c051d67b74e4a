# An aggregator of our own, composed of built-in ones: one total divided by another.
aggregator:
  name: RATIO
  inputs: [value, base]
  state:
    - { name: above, source: value, aggregation: SUM }
    - { name: below, source: base, aggregation: SUM }
  finish: DIVIDE(above, NULLIF(below, 0), 4)
