import { decodeAddress } from '../../chains/index.ts';
import { asRequest, badRequest } from '../errors.ts';
import { MAX_WATCHED_ADDRESSES } from '../limits.ts';
import { assertDenom } from '../queries/query.ts';

/** Addresses in lower case, such as a `Set`. It is asked afresh for every block, so it may change under a stream. */
export interface AddressSet {
  has(address: string): boolean;
}

export interface Watch {
  addresses: readonly string[] | AddressSet | 'all';
  /** Every denom when left out. */
  denoms?: readonly string[];
  /** The last height that the caller has seen. */
  after?: bigint;
  signal?: AbortSignal;
}

export interface Selection {
  /** The addresses, if they were named one by one. */
  named: string[] | undefined;
  denoms: string[];
  includes(entry: { address: string; denom: string }): boolean;
}

function namedIn(given: readonly string[], prefix: string): string[] {
  const addresses = [...new Set(given.map((address) => address.toLowerCase()))];
  if (addresses.length === 0 || addresses.length > MAX_WATCHED_ADDRESSES) {
    throw badRequest(`Name 1 to ${MAX_WATCHED_ADDRESSES} addresses, or watch a list or all of them.`);
  }
  if (addresses.some((address) => asRequest(() => decodeAddress(address)).prefix !== prefix)) {
    throw badRequest('That is no account address of this chain.');
  }
  return addresses;
}

function setOf(addresses: Watch['addresses']): AddressSet {
  if (addresses === 'all') return { has: () => true };
  if (typeof addresses === 'object' && 'has' in addresses) return addresses;
  throw badRequest('Give an array of addresses, a set of them, or "all".');
}

/** Throws if the caller asks for something that cannot be watched. */
export function selectionOf({ addresses, denoms: asked }: Watch, prefix: string): Selection {
  const denoms = new Set(asked);
  denoms.forEach(assertDenom);
  const named = Array.isArray(addresses) ? namedIn(addresses, prefix) : undefined;
  const watched = named ? new Set(named) : setOf(addresses);
  return {
    named,
    denoms: [...denoms],
    includes: ({ address, denom }) => (denoms.size === 0 || denoms.has(denom)) && watched.has(address),
  };
}
