import { EMPTY, toHex } from '../bytes.ts';
import { type Chain, encodeAddress } from '../chains/index.ts';
import { sumCoins } from '../coins.ts';
import { attempt } from '../fault.ts';
import { addressBytesOf } from '../keys/public-key.ts';
import type { TxEvent } from '../nodes/index.ts';
import type { Basis, Receipt } from '../proofs/index.ts';
import { Secp256k1PubKey } from '../proto/cosmos/keys.ts';
import { TxMsgData } from '../proto/cosmos/results.ts';
import { AuthInfo, TxBody, TxRaw } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { decodeStored } from '../state/stored.ts';
import { MsgExecuteContract } from '../tx/messages/index.ts';
import { canonical, type ReadMessage, readMessages, unreadableMessage } from '../tx/read-message.ts';
import type { Sentence } from '../tx/sentence.ts';
import { KIND_WORDS, mainParts } from './describe.ts';
import { eventsOf } from './events.ts';
import { effectsOf } from './messages.ts';
import { OUT_OF_BALANCE, type Part, type TxEntry } from './model.ts';
import { partsOf } from './parts.ts';

const MAX_SENTENCES = 10;
const MAX_SENTENCE_PARTS = 40;
const MAX_TEXT = 1000;

/** A result's `data` before SDK 0.46. */
const OldTxMsgData = p.message('cosmos.base.abci.v1beta1.TxMsgData', {
  data: p.repeated(1, p.message('cosmos.base.abci.v1beta1.MsgData', { data: p.field(2, p.bytes) })),
});

function responsesIn(data: Uint8Array = EMPTY): Uint8Array[] {
  const responses = decodeStored(TxMsgData, data).msgResponses.map(({ value }) => value);
  return responses.length > 0 ? responses : decodeStored(OldTxMsgData, data).data.map((each) => each.data);
}

/** The chain has run it, so fields that Sextant does not know are no reason to leave it unread. */
function decode(tx: Uint8Array): { body: p.Infer<typeof TxBody>; authInfo: p.Infer<typeof AuthInfo> } {
  const { bodyBytes, authInfoBytes } = decodeStored(TxRaw, tx);
  return { body: decodeStored(TxBody, bodyBytes), authInfo: decodeStored(AuthInfo, authInfoBytes) };
}

function addressOfKey(key: p.Any | undefined, prefix: string): string | undefined {
  const type = /\.((?:eth)?secp256k1)\.PubKey$/.exec(key?.typeUrl ?? '')?.[1] as 'secp256k1' | 'ethsecp256k1';
  if (!key || !type) return undefined;
  return attempt(() => encodeAddress(prefix, addressBytesOf(type, decodeStored(Secp256k1PubKey, key.value).key)));
}

interface Signer {
  address: string | undefined;
  sequence: bigint | undefined;
  proven: boolean;
}

/** By the messages; where one is unknown, by the keys; and failing those, by the events of the signatures' check. */
function signersOf(
  messages: ReadMessage[],
  { signerInfos, fee }: p.Infer<typeof AuthInfo>,
  events: TxEvent[],
  prefix: string,
): Signer[] {
  const unknownAt = messages.findIndex(({ signers }) => signers.length === 0);
  const known = messages.slice(0, unknownAt < 0 ? undefined : unknownAt).flatMap(({ signers }) => signers);
  const named = [...new Set(unknownAt < 0 && fee?.payer ? [...known, canonical(fee.payer)] : known)];
  const announced = eventsOf(events, 'tx').flatMap(({ acc_seq }) => acc_seq?.split('/')[0] ?? []);
  return Array.from({ length: Math.max(named.length, signerInfos.length) }, (_, at) => {
    const address = named[at] ?? addressOfKey(signerInfos[at]?.publicKey, prefix);
    return { address: address ?? announced[at], sequence: signerInfos[at]?.sequence, proven: address !== undefined };
  });
}

function feeOf({ fee }: p.Infer<typeof AuthInfo>, first: Signer | undefined, address: string, own: boolean): Part[] {
  const named = fee?.granter || fee?.payer;
  if ((named ? canonical(named) : first?.address) !== address) return [];
  const proven = !!named || !!first?.proven;
  const party = !own && first?.address && { party: first.address };
  return sumCoins(fee?.amount ?? []).map((coin) => ({ kind: 'fee', coin, ...OUT_OF_BALANCE, proven, ...party }));
}

function titleOf(messages: ReadMessage[], parts: Part[], own: boolean): string {
  const kinds = [...new Set(mainParts({ parts }).map(({ kind }) => kind))];
  const only = kinds.length === 1 && kinds[0] && KIND_WORDS[kinds[0]];
  if (!own) {
    if (kinds.length > 0) return only || 'By another account';
    return parts.length > 0 ? 'Fee paid for another account' : 'By another account';
  }
  const isVague = ({ readable, type }: ReadMessage): boolean => !readable || type === MsgExecuteContract.typeUrl;
  const isRelayed = messages.every(({ type }) => type.startsWith('/ibc.core.'));
  if (only && (isRelayed || (kinds[0] === 'swap' && messages.some(isVague)))) return only;
  const titles = [...new Set(messages.map(({ title }) => title))].sort().join('\n');
  if (titles === 'Claim rewards\nStake') return 'Claim and restake';
  if (titles === 'Claim commission\nClaim rewards') return 'Claim rewards';
  return titles && !titles.includes('\n') ? titles : 'Several actions';
}

const clipped = (sentence: Sentence): Sentence =>
  sentence
    .slice(0, MAX_SENTENCE_PARTS)
    .map((part) =>
      typeof part === 'object' && typeof part.value === 'string'
        ? ({ ...part, value: part.value.slice(0, MAX_TEXT) } as typeof part)
        : part,
    );

/** Undefined where the transaction is another's and did nothing to the account, such as a packet's second relay. */
export function readEntry(
  { value: receipt, basis }: { value: Receipt; basis: Basis },
  address: string,
  chain: Pick<Chain, 'prefix'>,
): TxEntry | undefined {
  const { events, codespace, log } = receipt.reported;
  const code = receipt.outcome?.code;
  const { body, authInfo } = attempt(() => decode(receipt.tx)) ?? { body: TxBody.zero(), authInfo: AuthInfo.zero() };
  const messages = body.messages.map(
    (message) =>
      attempt(() => readMessages([message], { chain })[0]) ?? unreadableMessage({ type: message.typeUrl, fields: {} }),
  );
  const signers = signersOf(messages, authInfo, events, chain.prefix);
  const signed = signers.find((signer) => signer.address === address);
  const own = signed !== undefined;

  const context = { address, chain, events };
  const responses = attempt(() => responsesIn(receipt.outcome?.data)) ?? [];
  const effects = body.messages.flatMap((message, at) =>
    effectsOf(message, { ...context, response: responses[at] ?? EMPTY }),
  );
  if (body.messages.length === 0) effects.push({ opaque: true });
  // A run that was turned away before its messages paid no fee, and has no events.
  const fee = code && events.length === 0 ? [] : feeOf(authInfo, signers[0], address, own);
  const parts = partsOf(code ? [] : effects, fee, own, context);
  if (!own && parts.length === 0) return undefined;

  const signer = own ? undefined : signers[0]?.address?.slice(0, MAX_TEXT);
  const sequence = body.unordered ? undefined : signed?.sequence;
  const hash = toHex(receipt.hash);
  return {
    id: hash,
    hash,
    height: receipt.height,
    index: receipt.index,
    time: receipt.time,
    basis,
    ...(code !== undefined && { code }),
    own,
    ...(signer && { signer }),
    ...(sequence !== undefined && { sequence }),
    title: titleOf(messages, parts, own),
    sentences: own ? messages.slice(0, MAX_SENTENCES).map(({ sentence }) => clipped(sentence)) : [],
    messageCount: messages.length,
    memo: body.memo.slice(0, MAX_TEXT),
    parts: code === undefined ? [] : parts,
    codespace: code ? codespace : '',
    log: code ? log.slice(0, MAX_TEXT) : '',
  };
}

export { searchesFor } from './searches.ts';
