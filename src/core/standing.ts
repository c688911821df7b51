import type { Root } from './light/index.ts';
import type { Basis } from './proofs/index.ts';

/** `few`: the proofs hold, but under a root from too few operators, who could have invented the whole chain. */
export type Standing = 'proven' | 'few' | 'reported';

const WEAKEST_FIRST = ['reported', 'few'] as const;

export const standingUnder = (root: Root): Standing => (root.kind === 'few' ? 'few' : 'proven');

/** What a figure may be called. One that rests on several readings stands no higher than the weakest. */
export function standingOf(...bases: [Basis, ...Basis[]]): Standing {
  const each = bases.map((basis) => (basis.kind === 'proven' ? standingUnder(basis.root) : 'reported'));
  return WEAKEST_FIRST.find((standing) => each.includes(standing)) ?? 'proven';
}

export const STANDING_WORDS: Record<Standing, string> = {
  proven: 'Proven',
  few: 'Too few sources',
  reported: 'Not proven',
};

/** To follow a line of text. What is proven needs none. */
export const caveatOf = (standing: Standing): string =>
  standing === 'proven' ? '' : ` (${STANDING_WORDS[standing].toLowerCase()})`;
