import * as v from 'valibot';
import { toHex } from '../bytes.ts';
import { DenomSchema } from '../chains/chain.ts';
import { encodeAddress } from '../chains/index.ts';
import { attempt } from '../fault.ts';
import type { TxEvent } from '../nodes/index.ts';
import type { KeyChange } from '../proofs/index.ts';
import { decodeAmount } from './bank.ts';
import { addressKey, decodeText, keyOf, splitPrefixed } from './stored.ts';

const [SUPPLY, BALANCE, DENOM_INDEX] = [0x00, 0x02, 0x03];
/** The version of the module that added the index of holders by denom. */
const INDEXED_SINCE = 3;
/** The attribute of each event that names an account, and whether the event changes a supply. */
const MOVES = new Map([
  ['coin_spent', { account: 'spender', supply: false }],
  ['coin_received', { account: 'receiver', supply: false }],
  ['coinbase', { account: 'minter', supply: true }],
  ['burn', { account: 'burner', supply: true }],
]);

export interface BalanceChange {
  address: string;
  denom: string;
  before: bigint;
  after: bigint;
}

/** The keys of the bank store that a block wrote, if its events are true. It gives up after `limit` of them. */
export function bankHints(events: readonly TxEvent[], version: number, limit: number): Uint8Array[] {
  const keys = new Map<string, Uint8Array>();
  const add = (key: Uint8Array): unknown => keys.set(toHex(key), key);
  for (const { type, attributes } of events) {
    const move = MOVES.get(type);
    const said = (name: string): string => attributes.find(({ key }) => key === name)?.value ?? '';
    const account = move && attempt(() => addressKey(said(move.account)));
    if (!account) continue;
    for (const coin of said('amount').split(',', limit)) {
      const denom = coin.replace(/^\d+/, '');
      if (keys.size >= limit) return [...keys.values()];
      if (!v.is(DenomSchema, denom)) continue;
      if (move.supply) add(keyOf(SUPPLY, denom));
      add(keyOf(BALANCE, account, denom));
      if (version >= INDEXED_SINCE) add(keyOf(DENOM_INDEX, denom, 0, account));
    }
  }
  return [...keys.values()];
}

/** The balances among the changed keys of the bank store, whose layout the caller has confirmed at both heights. */
export function balanceChangesIn(changes: readonly KeyChange[], prefix: string): BalanceChange[] {
  return changes
    .filter(({ key }) => key[0] === BALANCE)
    .map(({ key, before, after }) => {
      const [address, denom] = splitPrefixed(key.subarray(1));
      const amounts = { before: decodeAmount(before), after: decodeAmount(after) };
      return { address: encodeAddress(prefix, address), denom: decodeText(denom), ...amounts };
    })
    .filter(({ before, after }) => before !== after);
}
