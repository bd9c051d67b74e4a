# Revenue accounting for an airline: a fare is earned on the day its segment is flown, in US dollars at that day's rate.
# daily_revenue feeds the entity DailyRevenue, which monthly_revenue reads. A trace goes through both, down to the files.
cdme:
  version: "1.0"
  name: Airline revenue
  execution:
    error_threshold: 0.05
