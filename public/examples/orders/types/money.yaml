# Every attribute of this type is checked against the rule, and cannot be added to a value of another named type.
type:
  name: Money
  base: Decimal(18,2)
  refinement: value >= 0
