entity:
  name: FlightSegment
  description: One seat on one flight.
  grain:
    level: ATOMIC
    key: [segment_id]
  attributes:
    - { name: segment_id, type: String }
    - { name: booking_ref, type: String, nullable: false }
    - { name: flight_no, type: Integer, nullable: false }
    - { name: flight_date, type: Date, nullable: false }
    - { name: origin, type: String, nullable: false }
    - { name: destination, type: String, nullable: false }
    - { name: distance_km, type: Integer, nullable: false, refinement: value > 0 }
    - { name: cabin, type: String, allowed_values: [ECONOMY, BUSINESS] }
    - { name: status, type: String, nullable: false, allowed_values: [FLOWN, REFUNDED] }
    - { name: fare, type: LocalAmount, nullable: false }
  relationships:
    - { name: booking, target: Booking, cardinality: "N:1", join_key: booking_ref }
