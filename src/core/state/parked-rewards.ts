import { encodeAddress } from '../chains/index.ts';
import { Fault, isFault } from '../fault.ts';
import { provenQuirk, validatorPrefixesOf } from '../profiles/index.ts';
import * as p from '../proto/index.ts';
import type { ChainState } from './chain-state.ts';
import { DISTRIBUTION } from './distribution.ts';
import { MAX_DELEGATIONS } from './staking.ts';
import { addressKey, decodeFound, keyOf } from './stored.ts';

// On some chains a change of stake pays nothing out. What had accrued waits for a claim, with or without a stake.

const Parked = p.message('cosmos.distribution.v1beta1.UserOutstandingRewards', { rewards: p.repeated(1, p.Coin) });

const wholeAsDec = (stored: Uint8Array | undefined): p.DecCoin[] =>
  (decodeFound(Parked, stored)?.rewards ?? []).map(({ denom, amount }) => ({ denom, amount: amount * p.DEC_ONE }));

async function tableOf(state: ChainState): Promise<number | undefined> {
  // "Trust this node" is also for chains that record no versions.
  const version = await state.moduleVersion(DISTRIBUTION.name).catch((error: unknown) => {
    if (state.proven || !isFault(error, 'no-store')) throw error;
  });
  if (!version || version <= DISTRIBUTION.versions[1]) return undefined;
  return (await provenQuirk(state, 'rewards'))?.parkedUnder;
}

/** By validator, each amount times 10^18. Empty on a chain that parks nothing. */
export async function readParkedRewards(state: ChainState, delegator: string): Promise<Map<string, p.DecCoin[]>> {
  const table = await tableOf(state);
  if (table === undefined) return new Map();
  const prefix = keyOf(table, addressKey(delegator));
  const limit = MAX_DELEGATIONS;
  const { entries, complete } = await state.module(DISTRIBUTION).list(prefix, { limit });
  if (!complete) {
    throw new Fault('not-provable', `This account has rewards waiting with over ${limit} validators.`);
  }
  const { operator } = validatorPrefixesOf(state.prefix);
  return new Map(
    entries.map(({ key, value }) => [
      // The validator's part of the key has no length byte.
      encodeAddress(operator, key.subarray(prefix.length)),
      wholeAsDec(value),
    ]),
  );
}

/** What is parked with one validator, each amount times 10^18. */
export async function readParkedWith(state: ChainState, delegator: string, operator: string): Promise<p.DecCoin[]> {
  const table = await tableOf(state);
  const key = table === undefined ? undefined : keyOf(table, addressKey(delegator), addressKey(operator).subarray(1));
  return wholeAsDec(key && (await state.module(DISTRIBUTION).get(key)));
}
