import { Fault } from '../fault.ts';

/** Steps from here up are the hardened ones. */
export const MAX_PATH_STEP = 2 ** 31 - 1;
export const MAX_PATH_DEPTH = 10;

/** The path that Keplr and the SDK's CLI use for the `index`-th account of a phrase. */
export const standardPath = (coinType: number, index = 0): string => `m/44'/${coinType}'/0'/0/${index}`;

/** A BIP-32 path in its one spelling. Takes `h` for the hardened mark, and the quotes that editors put in its place. */
export function parsePath(text: string): string {
  const steps = text
    .trim()
    .toLowerCase()
    .replace(/[h’‘′´`]/g, "'")
    .split('/')
    .map((step) => step.trim());
  if (steps[0] === 'm') steps.shift();
  if (steps.length === 0 || steps.length > MAX_PATH_DEPTH) {
    throw new Fault('bad-path', `A derivation path has 1 to ${MAX_PATH_DEPTH} steps, as in ${standardPath(118)}.`);
  }
  const canonical = steps.map((step, place) => {
    const [, digits, mark] = /^(\d{1,10})('?)$/.exec(step) ?? [];
    if (digits === undefined || Number(digits) > MAX_PATH_STEP) {
      throw new Fault(
        'bad-path',
        `Step ${place + 1} of the path is not a number from 0 to ${MAX_PATH_STEP}. A path looks like ${standardPath(118)}.`,
      );
    }
    return `${Number(digits)}${mark}`;
  });
  return ['m', ...canonical].join('/');
}
