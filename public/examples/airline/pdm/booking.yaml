binding:
  entity: Booking
  physical:
    type: CSV
    location: data/bookings.csv
