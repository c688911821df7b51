import { equalBytes } from '../bytes.ts';
import { encodeAddress } from '../chains/index.ts';
import type { Entry } from '../proofs/index.ts';
import { Grant } from '../proto/cosmos/authz.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import {
  addressKey,
  decodeFound,
  decodeListing,
  decodeStored,
  decodeText,
  type Items,
  keyOf,
  splitPrefixed,
} from './stored.ts';

// Each store is ordered by one party only, so what an account has granted and the allowances that it has received can
// be listed, but not the other way round. Expired entries can linger: compare them with the block's time.

/** Anyone can give an address a fee allowance. */
export const MAX_GRANTS = 500;

export const FeeGrant = p.message('cosmos.feegrant.v1beta1.Grant', {
  granter: p.field(1, p.string),
  grantee: p.field(2, p.string),
  allowance: p.optional(3, p.Any),
});
export type FeeGrant = p.Infer<typeof FeeGrant>;

export type GivenGrant = p.Infer<typeof Grant> & { granter: string; grantee: string; msgTypeUrl: string };

function partsOfGrantKey(key: Uint8Array): { granter: Uint8Array; grantee: Uint8Array; type: Uint8Array } {
  const [granter, rest] = splitPrefixed(key.subarray(1));
  const [grantee, type] = splitPrefixed(rest);
  return { granter, grantee, type };
}

const allowanceKey = (granter: string, grantee: string): Uint8Array =>
  keyOf(0x00, addressKey(grantee), addressKey(granter));

// Nothing has to exist in these two stores. Their own existence is proven, and so is the form of any first entry.

export const AUTHZ: ModuleLayout = {
  name: 'authz',
  store: 'authz',
  versions: [1, 2],
  async confirm(snapshot) {
    const first = await snapshot.first('authz', keyOf(0x01));
    if (!first) return true;
    return partsOfGrantKey(first.key).type.length > 0 && decodeStored(Grant, first.value).authorization !== undefined;
  },
};

export const FEEGRANT: ModuleLayout = {
  name: 'feegrant',
  store: 'feegrant',
  versions: [1, 2],
  async confirm(snapshot) {
    const first = await snapshot.first('feegrant', keyOf(0x00));
    if (!first) return true;
    const { granter, grantee } = decodeStored(FeeGrant, first.value);
    return equalBytes(first.key, allowanceKey(granter, grantee));
  },
};

export function decodeGrant(prefix: string, { key, value }: Entry): GivenGrant {
  const { granter, grantee, type } = partsOfGrantKey(key);
  return {
    granter: encodeAddress(prefix, granter),
    grantee: encodeAddress(prefix, grantee),
    msgTypeUrl: decodeText(type),
    ...decodeStored(Grant, value),
  };
}

/** What `granter` lets others do in its name: everyone, or one `grantee`. */
export async function readGrantsGiven(
  state: ChainState,
  granter: string,
  { grantee, limit = MAX_GRANTS }: { grantee?: string; limit?: number } = {},
): Promise<Items<GivenGrant>> {
  const prefix = keyOf(0x01, addressKey(granter), grantee ? addressKey(grantee) : '');
  const { entries, complete } = await state.module(AUTHZ).list(prefix, { limit });
  return { items: entries.map((entry) => decodeGrant(state.prefix, entry)), complete };
}

export async function readAllowance(
  state: ChainState,
  granter: string,
  grantee: string,
): Promise<FeeGrant | undefined> {
  return decodeFound(FeeGrant, await state.module(FEEGRANT).get(allowanceKey(granter, grantee)));
}

export async function readAllowancesReceived(
  state: ChainState,
  grantee: string,
  limit = MAX_GRANTS,
): Promise<Items<FeeGrant>> {
  return decodeListing(FeeGrant, await state.module(FEEGRANT).list(keyOf(0x00, addressKey(grantee)), { limit }));
}
