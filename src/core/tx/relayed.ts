import * as v from 'valibot';
import { toUtf8 } from '../bytes.ts';
import { Height } from '../proto/cosmos/ibc.ts';
import * as p from '../proto/index.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import { denomOf, parseTrace } from '../state/ibc-traces.ts';
import { decodeStored } from '../state/stored.ts';

export const RelayedPacket = p.message('ibc.core.channel.v1.Packet', {
  sequence: p.field(1, p.uint64),
  sourcePort: p.field(2, p.string),
  sourceChannel: p.field(3, p.string),
  destinationPort: p.field(4, p.string),
  destinationChannel: p.field(5, p.string),
  data: p.field(6, p.bytes),
  timeoutHeight: p.field(7, Height),
  timeoutTimestamp: p.field(8, p.uint64),
});
export type RelayedPacket = p.Infer<typeof RelayedPacket>;
export const MsgRecvPacket = p.message('ibc.core.channel.v1.MsgRecvPacket', { packet: p.field(1, RelayedPacket) });
/** An acknowledgement and a time-out are answered in the same form. */
export const PacketResponse = p.message('ibc.core.channel.v1.MsgRecvPacketResponse', { result: p.field(1, p.int32) });
/** A packet that was relayed before gets another result, in a transaction that succeeds all the same. */
export const DELIVERED_NOW = 2;

const TokenData = v.strictObject({
  denom: v.string(),
  amount: v.pipe(v.string(), v.regex(/^[1-9]\d{0,77}$/)),
  sender: v.string(),
  receiver: v.string(),
  memo: v.optional(v.string()),
});

export interface IncomingPacket {
  /** This chain's id for it. */
  channel: string;
  sequence: bigint;
  coin: p.Coin;
  sender: string;
  receiver: string;
  memo: string;
}

/** Another chain wrote this text, so it is taken only if it has one reading: no name twice, and no other spelling. */
export function tokenDataIn(bytes: Uint8Array): v.InferOutput<typeof TokenData> | undefined {
  const text = toUtf8(bytes);
  const data: unknown = JSON.parse(text);
  const quotes = text.replace(/\\./gs, '').split('"').length - 1;
  return v.is(TokenData, data) && quotes === 4 * Object.keys(data).length ? data : undefined;
}

/** A token that goes back the way it came loses its last hop. Any other gains one. */
export function arrivingDenom(packet: RelayedPacket, path: string): string {
  const way = `${packet.sourcePort}/${packet.sourceChannel}/`;
  return path.startsWith(way)
    ? denomOf(parseTrace(path.slice(way.length)))
    : denomOf({ hops: [{ port: TRANSFER_PORT, channel: packet.destinationChannel }], base: path });
}

/** The token transfer that this very message delivered, which the chain may still have refused. Throws if unreadable. */
export function incomingPacket(message: Uint8Array, response: Uint8Array): IncomingPacket | undefined {
  if (decodeStored(PacketResponse, response).result !== DELIVERED_NOW) return undefined;
  const { packet } = decodeStored(MsgRecvPacket, message);
  const data = packet.destinationPort === TRANSFER_PORT && tokenDataIn(packet.data);
  if (!data) return undefined;
  const { sequence, destinationChannel: channel } = packet;
  const denom = arrivingDenom(packet, data.denom);
  const { sender, receiver, memo = '' } = data;
  return { channel, sequence, coin: { denom, amount: BigInt(data.amount) }, sender, receiver, memo };
}
