import { create } from 'zustand';

/** What a trace passes through, for the chain and the model to light up. */
export interface Lit {
  /** The rows that took part after each step, by mapping. */
  steps: Record<string, Record<string, number>>;
  /** The attributes that the traced column is computed from, by entity. */
  attributes: Record<string, string[]>;
  /** How many records of each entity took part. */
  records: Record<string, number>;
}

export const useTrace = create<{ lit?: Lit }>(() => ({}));
