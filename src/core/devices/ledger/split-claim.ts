import { amountOf } from '../../coins.ts';
import { AuthInfo, TxBody } from '../../proto/cosmos/tx.ts';
import type * as p from '../../proto/index.ts';
import { aminoDocOf, aminoSignBytes } from '../../tx/amino.ts';
import { isShownToEnd } from './display.ts';

const LONGEST_NUMBER = 2n ** 63n - 1n;
const longest = (length: number): string => 'x'.repeat(length);

/** The fee and the signer are chosen later, so this leaves room for the largest. */
function largestDocOf(messages: p.Any[]): ReturnType<typeof aminoDocOf> {
  const amount = [{ denom: longest(128), amount: LONGEST_NUMBER }];
  const fee = { amount, gasLimit: LONGEST_NUMBER, granter: longest(90), payer: longest(90) };
  const bodyBytes = TxBody.encode({ messages, timeoutHeight: LONGEST_NUMBER });
  const signer = { chainId: longest(50), accountNumber: LONGEST_NUMBER, sequence: LONGEST_NUMBER };
  return aminoDocOf({ bodyBytes, authInfoBytes: AuthInfo.encode({ fee }) }, signer);
}

/** So that a claim in parts which is left half done, and begun again, starts with those that were left. */
export function largestFirst(rewards: {
  earned: { validator: string; coins: p.Coin[] }[];
  bondDenom: string;
}): string[] {
  const { earned, bondDenom } = rewards;
  return earned
    .toSorted((a, b) => Number(amountOf(b.coins, bondDenom) - amountOf(a.coins, bondDenom)))
    .map(({ validator }) => validator);
}

/**
 * Divides a claim into transactions that a Ledger shows whole. A validator's claim and restake stay together, so that
 * no part stakes what another has yet to claim. Validators come in `order`, and any that it lacks come first.
 */
export function splitClaim(messages: p.Any[], order: string[]): p.Any[][] {
  const doc = largestDocOf(messages);
  if (isShownToEnd(aminoSignBytes(doc))) return [messages];
  const entries = doc.msgs.map((amino, at) => ({
    amino,
    message: messages[at] as p.Any,
    validator: /"validator_address":"([^"]+)"/.exec(JSON.stringify(amino))?.[1] ?? '',
  }));
  const validators = [...new Set(entries.map(({ validator }) => validator))];
  const parts: (typeof entries)[] = [];
  for (const validator of validators.sort((a, b) => order.indexOf(a) - order.indexOf(b))) {
    const own = entries.filter((entry) => entry.validator === validator);
    const last = parts.at(-1);
    const msgs = [...(last ?? []), ...own].map(({ amino }) => amino);
    if (last && isShownToEnd(aminoSignBytes({ ...doc, msgs }))) last.push(...own);
    else parts.push(own);
  }
  return parts.map((part) => part.map(({ message }) => message));
}
