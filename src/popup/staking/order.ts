import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../../core/bytes.ts';
import type { Conduct, Validator } from './types.ts';

export const ORDERS = [
  { value: 'shuffled', label: 'Random order' },
  { value: 'name', label: 'Name' },
  { value: 'commission', label: 'Lowest commission' },
  { value: 'missed', label: 'Fewest missed' },
  { value: 'smallest', label: 'Smallest first' },
  { value: 'largest', label: 'Largest first' },
] as const;
export type Order = (typeof ORDERS)[number]['value'];

export interface Listed extends Validator {
  conduct: Conduct | undefined;
  /** One of the fewest validators that hold a third of the power, enough to halt the chain. */
  topThird: boolean;
  /** Another validator goes by the same name. */
  namesake: boolean;
  /** Its place in the shuffle, which also settles every tie. */
  lot: string;
}

/** Leaves out case, accents, spaces and signs, which neither a searcher nor an imitator cares about. */
const plain = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();

export const powerOf = (validators: readonly Validator[]): bigint =>
  validators.reduce((sum, { standing, tokens }) => (standing === 'active' ? sum + tokens : sum), 0n);

/** Includes any that are as large as the last one counted, so that equals are treated alike. */
function leastOfTopThird(validators: readonly Validator[]): bigint {
  const active = validators.filter(({ standing }) => standing === 'active').sort((a, b) => Number(b.tokens - a.tokens));
  const total = powerOf(active);
  let sum = 0n;
  const last = active.find(({ tokens }) => {
    sum += tokens;
    return sum * 3n >= total;
  });
  return last?.tokens ?? 0n;
}

/** The shuffle depends on `seed` and the addresses alone, so no validator can buy a place in it. */
export function annotate(validators: readonly Validator[], conduct: Record<string, Conduct>, seed: string): Listed[] {
  const threshold = leastOfTopThird(validators);
  const names = new Map<string, number>();
  for (const { name } of validators) names.set(plain(name), (names.get(plain(name)) ?? 0) + 1);
  return validators.map((validator) => ({
    ...validator,
    conduct: validator.consensusAddress ? conduct[validator.consensusAddress] : undefined,
    topThird: validator.standing === 'active' && validator.tokens >= threshold,
    namesake: plain(validator.name) !== '' && names.get(plain(validator.name)) !== 1,
    lot: toHex(sha256(fromUtf8(seed + validator.address))),
  }));
}

const UNKNOWN_LAST = 2n ** 64n;

const COMPARISONS: Record<Order, (a: Listed, b: Listed) => number | bigint> = {
  shuffled: () => 0,
  // Signs in front of a name are a way to be listed first.
  name: (a, b) => Number(!plain(a.name)) - Number(!plain(b.name)) || plain(a.name).localeCompare(plain(b.name)),
  commission: (a, b) => a.commission - b.commission,
  missed: (a, b) => (a.conduct?.missed ?? UNKNOWN_LAST) - (b.conduct?.missed ?? UNKNOWN_LAST),
  smallest: (a, b) => a.tokens - b.tokens,
  largest: (a, b) => b.tokens - a.tokens,
};

export function arrange(validators: readonly Listed[], order: Order, search: string): Listed[] {
  const [typed, sought] = [search.trim().toLowerCase(), plain(search)];
  const matches = ({ name, address }: Listed): boolean =>
    sought ? plain(name).includes(sought) || address === typed : name.includes(typed);
  return validators.filter(matches).sort((a, b) => Number(COMPARISONS[order](a, b)) || (a.lot < b.lot ? -1 : 1));
}
