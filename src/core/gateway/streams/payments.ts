import { EMPTY, toHex } from '../../bytes.ts';
import { decodeAddress, encodeAddress } from '../../chains/index.ts';
import { attempt } from '../../fault.ts';
import type { Receipt } from '../../proofs/index.ts';
import { AuthInfo, TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { decodeStored } from '../../state/stored.ts';
import { MsgExec, MsgMultiSend, MsgSend, MsgTransfer } from '../../tx/messages/index.ts';
import { MAX_NESTING, readMessages } from '../../tx/read-message.ts';
import { type IncomingPacket, incomingPacket, MsgRecvPacket } from '../../tx/relayed.ts';

// Only a transaction's bytes, its code and its responses are read here, since a header commits to those. Events are
// not, so every node gives the same payments. What is not understood is left out, and so ends up in a remainder.

/** SDK 0.45 fills the first list, and later versions the second. Both hold a type's name and then its bytes. */
const Responses = p.message('sextant.Responses', { data: p.repeated(1, p.Any), msgResponses: p.repeated(2, p.Any) });
const MsgExecResponse = p.message('cosmos.authz.v1beta1.MsgExecResponse', { results: p.repeated(1, p.bytes) });
/** As the amount of an IBC transfer, it stands for the whole balance. */
const EVERYTHING = 2n ** 256n - 1n;

/** One side of a movement of coins. */
interface Leg {
  kind: 'send' | 'multi-send' | 'ibc' | 'fee';
  direction: 'credit' | 'debit';
  coins: readonly p.Coin[];
  /** Null for a multi-send of several senders. */
  sender: string | null;
  /** Null for a fee, and for the debit of a multi-send. */
  recipient: string | null;
  /** A packet's own memo takes the place of its relayer's. */
  memo?: string;
  /** Counts only if the chain accepted this packet. */
  packet?: Pick<IncomingPacket, 'channel' | 'sequence'>;
}

export interface Payment extends Omit<Leg, 'coins' | 'memo'>, p.Coin {
  /** Where in its block it stands: the transaction, the message, the leg and the coin. */
  place: string;
  address: string;
  hash: string;
  memo: string;
}

type Reader = (message: Uint8Array, response: Uint8Array, local: (address: string) => string) => Leg[];

const send: Reader = (message, _, local) => {
  const { fromAddress, toAddress, amount } = MsgSend.decode(message);
  const both = { kind: 'send', coins: amount, sender: local(fromAddress), recipient: local(toAddress) } as const;
  return [
    { ...both, direction: 'debit' },
    { ...both, direction: 'credit' },
  ];
};

const multiSend: Reader = (message, _, local) => {
  const { inputs, outputs } = MsgMultiSend.decode(message);
  const [kind, [first, second]] = ['multi-send' as const, inputs];
  const sender = first && !second ? local(first.address) : null;
  return [
    ...inputs.map(
      ({ address, coins }): Leg => ({ kind, direction: 'debit', coins, sender: local(address), recipient: null }),
    ),
    ...outputs.map(
      ({ address, coins }): Leg => ({ kind, direction: 'credit', coins, sender, recipient: local(address) }),
    ),
  ];
};

const ibcOut: Reader = (message, _, local) => {
  const { token, sender, receiver, memo } = MsgTransfer.decode(message);
  if (token.amount === EVERYTHING) return [];
  return [{ kind: 'ibc', direction: 'debit', coins: [token], sender: local(sender), recipient: receiver, memo }];
};

const ibcIn: Reader = (message, response, local) => {
  const packet = incomingPacket(message, response);
  if (!packet) return [];
  const { coin, sender, receiver, memo, channel, sequence } = packet;
  const recipient = local(receiver);
  return [{ kind: 'ibc', direction: 'credit', coins: [coin], sender, recipient, memo, packet: { channel, sequence } }];
};

const READERS = new Map([
  [MsgSend.typeUrl, send],
  [MsgMultiSend.typeUrl, multiSend],
  [MsgTransfer.typeUrl, ibcOut],
  [MsgRecvPacket.typeUrl, ibcIn],
]);

type Placed = [place: string, legs: Leg[]];

function legsOf(
  messages: p.Any[],
  responses: Uint8Array[],
  local: (address: string) => string,
  path: number[],
): Placed[] {
  return messages.flatMap(({ typeUrl, value }, at) => {
    const [response, here] = [responses[at] ?? EMPTY, [...path, at]];
    const read = (): Placed[] => {
      if (typeUrl !== MsgExec.typeUrl) return [[here.join('.'), READERS.get(typeUrl)?.(value, response, local) ?? []]];
      if (path.length >= MAX_NESTING) return [];
      return legsOf(MsgExec.decode(value).msgs, decodeStored(MsgExecResponse, response).results, local, here);
    };
    return attempt(read) ?? [];
  });
}

function feeOf(authInfo: Uint8Array, messages: p.Any[], prefix: string, local: (address: string) => string): Leg[] {
  const { amount, granter, payer } = decodeStored(AuthInfo, authInfo).fee;
  const sender = granter || payer || readMessages(messages.slice(0, 1), { chain: { prefix } })[0]?.signers[0];
  return sender ? [{ kind: 'fee', direction: 'debit', coins: amount, sender: local(sender), recipient: null }] : [];
}

/** What a transaction's messages and fee moved. A failed one has none: nothing proves whether it paid its fee. */
export function paymentsIn({ tx, hash, index, outcome }: Receipt, prefix: string): Payment[] {
  const raw = outcome?.code === 0 && attempt(() => decodeStored(TxRaw, tx));
  const body = raw && attempt(() => decodeStored(TxBody, raw.bodyBytes));
  if (!body) return [];
  const local = (address: string): string => encodeAddress(prefix, decodeAddress(address).bytes);
  const { data = [], msgResponses = [] } = attempt(() => decodeStored(Responses, outcome.data)) ?? {};
  const responses = (msgResponses.length > 0 ? msgResponses : data).map(({ value }) => value);
  const fee = attempt(() => feeOf(raw.authInfoBytes, body.messages, prefix, local)) ?? [];
  const placed: Placed[] = [['fee', fee], ...legsOf(body.messages, responses, local, [])];
  const txHash = toHex(hash);

  return placed
    .flatMap(([message, legs]) =>
      legs.flatMap(({ coins, memo = body.memo, ...leg }, legAt) => {
        const address = (leg.direction === 'credit' ? leg.recipient : leg.sender) as string;
        const place = `${index}/${message}/${legAt}`;
        return coins.map((coin, coinAt) => ({
          ...leg,
          address,
          ...coin,
          hash: txHash,
          memo,
          place: `${place}/${coinAt}`,
        }));
      }),
    )
    .filter(({ amount }) => amount > 0n);
}
