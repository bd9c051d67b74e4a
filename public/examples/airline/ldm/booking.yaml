entity:
  name: Booking
  description: One sale, in one currency.
  grain:
    level: ATOMIC
    key: [booking_ref]
  attributes:
    - { name: booking_ref, type: String }
    - { name: booked_on, type: Date, nullable: false }
    - { name: channel, type: String, allowed_values: [DIRECT, AGENCY, CORPORATE, STAFF] }
    - { name: currency, type: String, nullable: false }
  relationships:
    # A currency has many rates over time. A step that follows this says which one it means.
    - { name: rate, target: ExchangeRate, cardinality: "N:1", join_key: currency, target_key: currency }
