# Two named types, so that adding a fare in yen to an amount in dollars does not compile.
type:
  name: LocalAmount
  description: An amount in the booking's own currency.
  base: Decimal(14,2)
  refinement: value >= 0
---
type:
  name: Usd
  description: An amount in US dollars.
  base: Decimal(38,2)
