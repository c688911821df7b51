// What the Cosmos app can hold, and what of it the app shows.

import { toUtf8 } from '../../bytes.ts';

const MAX_BYTES = 16_384;
const MAX_TOKENS = 768;
/** Of the models with a touch screen. */
const MAX_TOKENS_ANYWHERE = 600;
/** Later items are signed, but not shown. */
const MAX_ITEMS = 128;
/** The chain for which the app shortens its review, unless it is in expert mode. */
const SHORT_REVIEW_CHAIN = 'cosmoshub-4';

interface Document {
  chain_id: string;
  memo: string;
  fee: { granter?: string; payer?: string };
  msgs: { type?: string; value?: Record<string, unknown> }[];
  timeout_height?: string;
}

const documentOf = (signBytes: Uint8Array): Document => JSON.parse(toUtf8(signBytes));
const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** Each key, value, object and array counts once. */
export function tokensIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1;
  const inner = Object.values(value);
  return 1 + (Array.isArray(value) ? 0 : inner.length) + sum(inner.map(tokensIn));
}

/** In the long review. Chain, account, sequence, fee and gas are always there, and a shared type is shown once. */
function itemsIn({ msgs, memo, fee }: Document): number {
  const types = new Set(msgs.map(({ type }) => type)).size === 1 ? 1 : msgs.length;
  const fields = sum(msgs.map(({ value }) => Object.keys(value ?? {}).length));
  return 5 + [memo, fee.granter, fee.payer].filter(Boolean).length + types + fields;
}

/** Whether no Ledger could take it. */
export const isTooLarge = (signBytes: Uint8Array): boolean =>
  signBytes.length > MAX_BYTES || tokensIn(documentOf(signBytes)) > MAX_TOKENS;

/** Whether every model takes it, and shows it to its end. */
export function isShownToEnd(signBytes: Uint8Array): boolean {
  const document = documentOf(signBytes);
  return signBytes.length <= MAX_BYTES && tokensIn(document) <= MAX_TOKENS_ANYWHERE && itemsIn(document) <= MAX_ITEMS;
}

export interface Unshown {
  part: 'end' | 'characters' | 'amount' | 'fee-payer' | 'time-limit';
  /** Whether it could hide a loss. A time limit cannot. */
  matters: boolean;
  text: string;
}

/** The parts of a document that the device signs without showing. */
export function unshownIn(signBytes: Uint8Array): Unshown[] {
  const document = documentOf(signBytes);
  const { chain_id: chainId, fee, msgs, timeout_height: timeout } = document;
  const parts: [Unshown['part'], unknown, string][] = [
    [
      'end',
      itemsIn(document) > MAX_ITEMS,
      `It stops after ${MAX_ITEMS} items, and may leave out the last messages and the fee.`,
    ],
    ['characters', signBytes.some((byte) => byte > 0x7f), 'It leaves out accented letters, emoji and other scripts.'],
    [
      'amount',
      msgs.some(({ value }) => typeof value?.amount === 'string'),
      'It shows an amount as “Empty”, though there is one.',
    ],
    [
      'fee-payer',
      chainId === SHORT_REVIEW_CHAIN && (fee.granter || fee.payer),
      'It shows who pays the fee only in expert mode.',
    ],
    ['time-limit', timeout, 'The Ledger may not show the time limit, which it signs too.'],
  ];
  return parts
    .filter(([, applies]) => applies)
    .map(([part, , text]) => ({ part, text, matters: part !== 'time-limit' }));
}
