/** The ways to spread a chain's requests over its nodes. */
export const STRATEGIES = [
  'fastest',
  'random',
  'weighted-random',
  'round-robin',
  'weighted-round-robin',
  'hash',
] as const;
export type Strategy = (typeof STRATEGIES)[number];
