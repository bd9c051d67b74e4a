/** The levels of grain that have an order, from the finest. */
export const LEVELS = ['ATOMIC', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'QUARTERLY', 'YEARLY'];
