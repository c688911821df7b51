import type { Chain } from '../chains/index.ts';
import { negated, sumCoins } from '../coins.ts';
import { Fault } from '../fault.ts';
import { AuthInfo, type Fee, type Tip, TxBody, type TxRaw } from '../proto/cosmos/tx.ts';
import type * as p from '../proto/index.ts';
import { fieldsOf } from './fields.ts';
import { assertFewFields, assertSize } from './limits.ts';
import type { Unknown } from './messages/entry.ts';
import { canonical, type ReadMessage, readMessages, unreadableMessage } from './read-message.ts';

const MAX_EXTENSIONS = 16;

/** What a signature would agree to, in one form for every sign mode. Plain data. */
export interface TxContent {
  /** An extension option is listed after the messages, as one that cannot be read. */
  messages: ReadMessage[];
  memo: string;
  /** Undefined where the signature does not cover the fee, as in direct-aux. */
  fee: Fee | undefined;
  /** The last block that may hold it, or zero. */
  timeoutHeight: bigint;
  timeoutTimestamp: bigint | undefined;
  unordered: boolean;
  /** Who must sign, in the chain's order. Those of unknown messages are missing. */
  signers: string[];
  signersKnown: boolean;
}

export const tipRefused = (): Fault =>
  new Fault('tip', 'The transaction includes a tip, a retired way to pay that Sextant never signs.');

export function assertNoTip(tip: Tip | undefined): void {
  if (tip?.tipper || tip?.amount.length) throw tipRefused();
}

/** Adds the signers: those of the messages as they first appear, and then the fee payer. */
export function withSigners(content: Omit<TxContent, 'signers' | 'signersKnown'>): TxContent {
  const { messages, fee } = content;
  if (messages.length === 0) throw new Fault('no-messages', 'The transaction holds no message.');
  const signers = [...messages.flatMap((message) => message.signers), ...(fee?.payer ? [canonical(fee.payer)] : [])];
  return {
    ...content,
    signers: [...new Set(signers)],
    signersKnown: messages.every((message) => message.signers.length > 0),
  };
}

/**
 * Reads a transaction's bytes strictly, at every depth. Without `authInfoBytes` it reads the body alone.
 * Throws `repeated-field`, `unknown-field` (outside a message), `malformed`, `tip` and the faults of its limits.
 */
export function readTx(
  { bodyBytes, authInfoBytes }: Pick<TxRaw, 'bodyBytes'> & Partial<Pick<TxRaw, 'authInfoBytes'>>,
  chain: Pick<Chain, 'prefix'>,
): TxContent {
  assertSize(bodyBytes.length + (authInfoBytes?.length ?? 0));
  assertFewFields(authInfoBytes ? [bodyBytes, authInfoBytes] : [bodyBytes]);
  const { messages, extensionOptions, nonCriticalExtensionOptions, ...body } = TxBody.decode(bodyBytes);
  const authInfo = authInfoBytes && AuthInfo.decode(authInfoBytes);
  assertNoTip(authInfo?.tip);
  // Keys are not shown, but bytes that can be read two ways are refused in them too.
  for (const { publicKey } of authInfo?.signerInfos ?? []) if (publicKey) fieldsOf(publicKey);
  const content = withSigners({
    ...body,
    timeoutTimestamp: body.timeoutTimestamp,
    messages: readMessages(messages, { chain }),
    fee: authInfo?.fee,
  });
  const options = [...extensionOptions, ...nonCriticalExtensionOptions];
  if (options.length > MAX_EXTENSIONS) {
    throw new Fault('too-many-messages', `A transaction may hold at most ${MAX_EXTENSIONS} extension options.`, {
      values: { limit: MAX_EXTENSIONS },
    });
  }
  const extensions = options.map((option) => unreadableMessage({ type: option.typeUrl, fields: fieldsOf(option) }));
  return { ...content, messages: [...content.messages, ...extensions] };
}

/** The account whose balance the fee leaves. Undefined where that is the signer of an unknown message. */
export function feeSourceOf({ fee, messages }: TxContent): string | undefined {
  const named = fee?.granter || fee?.payer;
  return named ? canonical(named) : messages[0]?.signers[0];
}

export interface BalanceEffect {
  /** The net change, fee included. An amount that leaves is negative. */
  change: p.Coin[];
  /** The part of the fee that this account pays: all of it, or none. */
  fee: p.Coin[];
  /** The part of what leaves that is staked, and so may come from coins that are still vesting. */
  staked: p.Coin[];
  /** What `change` leaves out. */
  unknowns: Unknown[];
}

/** What the transaction does to one account's balance if it succeeds. A fee of unknown source is counted as its own. */
export function balanceEffect(content: TxContent, address: string): BalanceEffect {
  const changes = content.messages.flatMap((message) => message.changes).filter((each) => each.address === address);
  const unknowns = content.messages.flatMap((message) => message.unknowns);
  const fee = (feeSourceOf(content) ?? address) === address ? sumCoins(content.fee?.amount ?? []) : [];
  return {
    change: sumCoins([...changes.flatMap((each) => each.coins), ...negated(fee)]),
    fee,
    staked: sumCoins(changes.filter((each) => each.mayBeLocked).flatMap((each) => negated(each.coins))),
    unknowns: [...new Map(unknowns.map((unknown) => [unknown.reason, unknown])).values()],
  };
}
