test:
  name: weekend_flight_takes_fridays_rate
  mapping: daily_revenue
  epoch: "2024-12"
  given:
    FlightSegment:
      - segment_id: A-1
        booking_ref: A
        flight_no: 100
        flight_date: "2024-12-15"
        origin: LHR
        destination: AMS
        distance_km: 370
        cabin: ECONOMY
        status: FLOWN
        fare: 100.00
    Booking:
      - { booking_ref: A, booked_on: "2024-11-02", channel: DIRECT, currency: GBP }
    ExchangeRate:
      - { currency: GBP, rate_date: "2024-12-12", usd_per_unit: 1.20 }
      - { currency: GBP, rate_date: "2024-12-13", usd_per_unit: 1.25 }
      - { currency: GBP, rate_date: "2024-12-16", usd_per_unit: 1.30 }
  expect:
    output:
      - { flight_date: "2024-12-15", segments: 1, distance_km: 370, revenue: 125.00, business_revenue: 0.00 }
    errors: []
