import { toHex } from '../../bytes.ts';
import type { Chain } from '../../chains/index.ts';
import { negated, sumCoins } from '../../coins.ts';
import { Fault } from '../../fault.ts';
import type { Basis, Receipt } from '../../proofs/index.ts';
import { AuthInfo, TxRaw } from '../../proto/cosmos/tx.ts';
import type { Coin } from '../../proto/index.ts';
import { balanceEffect, feeSourceOf, readTx, type TxContent } from '../content.ts';
import { MsgTransfer } from '../messages/transfer.ts';
import type { Sentence } from '../sentence.ts';

// Strangers write what an account receives, so what is kept of it is bounded.
const MAX_SENTENCES = 10;
const MAX_TEXT = 1000;
const MAX_COINS = 20;

/** One transaction as it bears on one account. All but `reported` comes from its bytes and its checked result. */
export interface HistoryEntry {
  hash: string;
  height: bigint;
  index: number;
  time: bigint;
  basis: Basis;
  /** Undefined while only its place in a block is known, or where that run may be a replay. */
  code: number | undefined;
  own: boolean;
  /** Whose it is, where it is another's and that can be read. */
  from: string | undefined;
  /** The place that it took in the account's own line, if it took one. */
  sequence: bigint | undefined;
  title: string;
  sentences: Sentence[];
  messageCount: number;
  /** It sent this account's tokens to another chain, which may still return them. */
  travels: boolean;
  memo: string;
  /** What its messages moved. Empty unless it succeeded. */
  change: Coin[];
  /** The part of the fee that fell to this account. */
  fee: Coin[];
  /** The node's word. `change` is what its events add to the above, such as rewards or tokens from another chain. */
  reported: { change: Coin[]; codespace: string; log: string };
}

const COIN_TEXT = /^(\d{1,78})([a-zA-Z][a-zA-Z0-9/:._-]{2,127})$/;

function coinsIn(text: string): Coin[] {
  return text.split(',').flatMap((each) => {
    const [, amount, denom] = COIN_TEXT.exec(each) ?? [];
    return amount && denom ? { denom, amount: BigInt(amount) } : [];
  });
}

/** Old nodes merge the events of one type, so each amount belongs to the party named just before it. */
function changeInEvents(events: Receipt['reported']['events'], address: string): Coin[] {
  const moves = events.filter(({ type }) => type === 'coin_received' || type === 'coin_spent');
  return moves.flatMap(({ type, attributes }) =>
    attributes.flatMap(({ key, value }, at) => {
      if (key !== 'amount' || attributes[at - 1]?.value !== address) return [];
      return type === 'coin_spent' ? negated(coinsIn(value)) : coinsIn(value);
    }),
  );
}

function read(tx: Uint8Array, chain: Pick<Chain, 'prefix'>): { content: TxContent; sequences: bigint[] } | undefined {
  try {
    const raw = TxRaw.decode(tx);
    const sequences = AuthInfo.decode(raw.authInfoBytes).signerInfos.map(({ sequence }) => sequence);
    return { content: readTx(raw, chain), sequences };
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function titleOf(content: TxContent | undefined, own: boolean, change: Coin[]): string {
  if (!own) return change.length > 0 && change.every(({ amount }) => amount > 0n) ? 'Received' : 'By another account';
  const titles = new Set(content?.messages.map(({ title }) => title));
  return titles.size === 1 ? [...titles].join() : 'Several actions';
}

const clipped = (sentence: Sentence): Sentence =>
  sentence
    .slice(0, 2 * MAX_COINS)
    .map((part) =>
      typeof part === 'object' && typeof part.value === 'string'
        ? ({ ...part, value: part.value.slice(0, MAX_TEXT) } as typeof part)
        : part,
    );

/** Undefined when its bytes show that it has nothing to do with the account, whatever a node's events say. */
export function historyEntry(
  { value: receipt, basis }: { value: Receipt; basis: Basis },
  address: string,
  chain: Pick<Chain, 'prefix'>,
): HistoryEntry | undefined {
  const { content, sequences } = read(receipt.tx, chain) ?? {};
  const effect = content && balanceEffect(content, address);
  const place = content?.signers.indexOf(address) ?? -1;
  const own = place >= 0;
  const understood = effect?.unknowns.length === 0;
  // `balanceEffect` counts a fee of unknown source as the account's own, which is no ground for a record.
  const fee = content && feeSourceOf(content) ? (effect?.fee ?? []) : [];
  const intended = sumCoins([...(effect?.change ?? []), ...(effect?.fee ?? [])]);
  if (understood && !own && intended.length === 0 && fee.length === 0) return undefined;

  const code = receipt.outcome?.code;
  const change = code === 0 ? intended : [];
  const { events, codespace, log } = receipt.reported;
  const beyond =
    understood || code !== 0 ? [] : sumCoins([...changeInEvents(events, address), ...negated(change), ...fee]);
  const placeIsSure = own && (content?.signersKnown || sequences?.length === 1);
  return {
    hash: toHex(receipt.hash),
    height: receipt.height,
    index: receipt.index,
    time: receipt.time,
    basis,
    code,
    own,
    from: own ? undefined : content?.signers[0]?.slice(0, MAX_TEXT),
    sequence: placeIsSure && !content?.unordered ? sequences?.[place] : undefined,
    title: titleOf(content, own, intended),
    sentences: content?.messages.slice(0, MAX_SENTENCES).map(({ sentence }) => clipped(sentence)) ?? [],
    messageCount: content?.messages.length ?? 0,
    travels: own && code === 0 && !!content?.messages.some(({ type }) => type === MsgTransfer.typeUrl),
    memo: content?.memo.slice(0, MAX_TEXT) ?? '',
    change: change.slice(0, MAX_COINS),
    fee,
    reported: { change: beyond.slice(0, MAX_COINS), codespace, log: log.slice(0, MAX_TEXT) },
  };
}
