const cell = (value) => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);

/** The first row's keys are the header. */
export function csv(rows) {
  const header = Object.keys(rows[0]);
  const lines = rows.map((row) => header.map((name) => cell(String(row[name] ?? ''))).join(','));
  return `${[header.join(','), ...lines].join('\n')}\n`;
}

export const money = (cents) => (cents / 100).toFixed(2);
export const addDays = (day, days) => new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);
