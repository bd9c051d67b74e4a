import { createRandom } from './random.mjs';
import { addDays, csv, money } from './text.mjs';

const HUB = 'AMS';
/** Each airport's distance from the hub in kilometres, and the currency in which tickets are sold there. */
const AIRPORTS = [
  { code: 'LHR', km: 370, currency: 'GBP' },
  { code: 'JFK', km: 5850, currency: 'USD' },
  { code: 'MAD', km: 1460, currency: 'EUR' },
  { code: 'ZRH', km: 600, currency: 'CHF' },
  { code: 'FCO', km: 1300, currency: 'EUR' },
  { code: 'ARN', km: 1150, currency: 'SEK' },
  { code: 'NRT', km: 9320, currency: 'JPY' },
];
/** Made-up rates to start from, in millionths of a US dollar. */
const OPENING_RATES = { USD: 1_000_000, EUR: 1_090_000, GBP: 1_310_000, CHF: 1_160_000, SEK: 96_000, JPY: 6_800 };
const FIRST_DAY = '2024-10-01';
const DAYS = 92;
const BOOKINGS = 1500;

const MISHAPS = [
  (booking, segments) => (segments[0].fare = 'VOID'),
  (booking, segments) => (segments[0].cabin = 'Y'),
  (booking, segments) => (segments[0].booking_ref = 'LOST00'),
  (booking, segments) => segments.push({ ...segments[0] }),
  (booking) => (booking.currency = 'XXX'),
  (booking, segments) => (segments[0].destination = segments[0].origin),
];

/** Rates are published on weekdays only, so a weekend flight needs the newest earlier one. */
function makeRates(random) {
  return Object.entries(OPENING_RATES).flatMap(([currency, opening]) => {
    let rate = opening;
    return Array.from({ length: DAYS }, (_, day) => addDays(FIRST_DAY, day))
      .filter((day) => new Date(day).getUTCDay() % 6 !== 0)
      .map((rate_date) => {
        if (currency !== 'USD') rate += Math.round((rate * random.int(-45, 40)) / 10_000);
        return { currency, rate_date, usd_per_unit: (rate / 1e6).toFixed(6) };
      });
  });
}

export function makeAirline() {
  const random = createRandom(19031217);
  const bookings = [];
  const allSegments = [];
  for (let index = 0; index < BOOKINGS; index++) {
    const home = random.favour(AIRPORTS);
    const away = random.pick(AIRPORTS.filter((airport) => airport !== home));
    const day = Math.floor((index * DAYS) / BOOKINGS);
    const cabin = random.chance(0.14) ? 'BUSINESS' : 'ECONOMY';
    const staff = random.chance(0.03);
    const booking = {
      booking_ref: (36 ** 5 * 10 + index * 611_953).toString(36).toUpperCase(),
      booked_on: addDays(FIRST_DAY, day - random.int(1, 60)),
      channel: staff ? 'STAFF' : random.favour(['DIRECT', 'AGENCY', 'CORPORATE']),
      currency: home.currency,
    };
    const status = random.chance(0.06) ? 'REFUNDED' : 'FLOWN';
    const legs = [[home, home.code, HUB], random.chance(0.6) ? [away, HUB, away.code] : [home, HUB, home.code]].slice(
      0,
      random.chance(0.75) ? 2 : 1,
    );
    const segments = legs.map(([airport, origin, destination], leg) => {
      const usd = (55 + airport.km * 0.07) * (cabin === 'BUSINESS' ? 3.2 : 1) * (random.int(75, 150) / 100);
      return {
        segment_id: `${booking.booking_ref}-${leg + 1}`,
        booking_ref: booking.booking_ref,
        flight_no: 100 + AIRPORTS.indexOf(airport) * 10 + Number(origin === HUB),
        flight_date: addDays(FIRST_DAY, Math.min(DAYS - 1, day + (destination === home.code ? random.int(1, 5) : 0))),
        origin,
        destination,
        distance_km: airport.km,
        cabin,
        status,
        fare: money(staff ? 0 : Math.round((usd * 1e6) / OPENING_RATES[home.currency]) * 100),
      };
    });
    if (index % 75 === 40) MISHAPS[Math.floor(index / 75) % MISHAPS.length](booking, segments);
    bookings.push(booking);
    allSegments.push(...segments);
  }
  return {
    'bookings.csv': csv(bookings),
    'flight_segments.csv': csv(allSegments),
    'exchange_rates.csv': csv(makeRates(random)),
  };
}
