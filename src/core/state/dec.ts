import { DEC_ONE } from '../proto/index.ts';

// The SDK's `LegacyDec` arithmetic, on non-negative values held times 10^18. Each rounding must be the chain's own.

/** To a whole number, with a half going to the even side. */
export function roundDec(value: bigint): bigint {
  const [whole, twiceRest] = [value / DEC_ONE, (value % DEC_ONE) * 2n];
  return twiceRest > DEC_ONE || (twiceRest === DEC_ONE && whole % 2n === 1n) ? whole + 1n : whole;
}

export const mulDec = (a: bigint, b: bigint): bigint => roundDec(a * b);
export const quoDec = (a: bigint, b: bigint): bigint => roundDec((a * DEC_ONE * DEC_ONE) / b);
export const mulDecDown = (a: bigint, b: bigint): bigint => (a * b) / DEC_ONE;
