import { fromHex, fromUtf8, toUtf8 } from '../bytes.ts';
import { MAX_AMOUNT } from '../chains/index.ts';
import { attempt } from '../fault.ts';
import { MsgTransferResponse } from '../ibc/packets.ts';
import * as p from '../proto/index.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import { denomOf, parseTrace } from '../state/ibc-traces.ts';
import { decodeStored } from '../state/stored.ts';
import { MsgTransfer } from '../tx/messages/index.ts';
import {
  arrivingDenom,
  DELIVERED_NOW,
  MsgRecvPacket,
  PacketResponse,
  RelayedPacket,
  tokenDataIn,
} from '../tx/relayed.ts';
import { type Context, type Effect, type EffectReader, isAccount } from './effect.ts';
import { eventsOf } from './events.ts';
import { INTO_BALANCE, OUT_OF_BALANCE, type Part } from './model.ts';

const MsgAcknowledgement = p.message('ibc.core.channel.v1.MsgAcknowledgement', {
  packet: p.field(1, RelayedPacket),
  acknowledgement: p.field(2, p.bytes),
});

/** The first versions of IBC's module answer nothing, so only events tell whether a packet had been relayed before. */
const UNSTATED = 0;

const keysIn = (json: Uint8Array): string[] =>
  (attempt(() => Object.keys(JSON.parse(toUtf8(json)))) ?? []).map((key) => key.toLowerCase());

const isRefusal = (acknowledgement: Uint8Array): boolean => keysIn(acknowledgement).includes('error');

/** With these a chain pays another than the receiver that the packet names, or runs a contract. */
const hasInstructions = (memo: string): boolean =>
  keysIn(fromUtf8(memo)).some((key) => /^(forward|wasm|autopilot|(src|dest|ibc)_callback)$/.test(key));

const sent: EffectReader = (bytes, context) => {
  const { sender, receiver, token, sourceChannel: channel } = decodeStored(MsgTransfer, bytes);
  if (!isAccount(sender, context)) return {};
  const { sequence } = decodeStored(MsgTransferResponse, context.response);
  const packet = sequence > 0n && { packet: { channel, sequence } };
  const part: Part = { kind: 'ibc-out', coin: token, ...OUT_OF_BALANCE, proven: true, party: receiver, ...packet };
  // The largest amount stands for the whole balance.
  return token.amount === MAX_AMOUNT ? { expected: [part] } : { parts: [part] };
};

function saysRefused({ events }: Context, channel: string, sequence: bigint): boolean {
  const written = eventsOf(events, 'write_acknowledgement').find(
    (each) => each.packet_dst_channel === channel && each.packet_sequence === `${sequence}`,
  );
  const { packet_ack_hex: hex, packet_ack: plain = '' } = written ?? {};
  return isRefusal((hex && attempt(() => fromHex(hex))) || fromUtf8(plain));
}

const received: EffectReader = (bytes, context) => {
  const { result } = decodeStored(PacketResponse, context.response);
  if (result !== DELIVERED_NOW && result !== UNSTATED) return {};
  const { packet } = decodeStored(MsgRecvPacket, bytes);
  const { sequence, destinationChannel: channel } = packet;
  if (saysRefused(context, channel, sequence)) return {};
  const data = packet.destinationPort === TRANSFER_PORT && tokenDataIn(packet.data);
  if (!data) return { opaque: true };
  const instructed = hasInstructions(data.memo ?? '');
  if (!isAccount(data.receiver, context)) return instructed ? { opaque: true } : {};
  const coin = { denom: arrivingDenom(packet, data.denom), amount: BigInt(data.amount) };
  // A refusal has the same response, so this is unproven until the acknowledgement is found in state.
  const part: Part = { kind: 'ibc-in', coin, ...INTO_BALANCE, proven: false, party: data.sender };
  if (instructed) return { expected: [part], opaque: true };
  // Without a response, an acknowledgement would not show that this was the relay that counted.
  return result === UNSTATED ? { expected: [part] } : { parts: [{ ...part, packet: { channel, sequence } }] };
};

function settled(packet: RelayedPacket, reason: Part['reason'], context: Context): Effect {
  const { result } = decodeStored(PacketResponse, context.response);
  if (result !== DELIVERED_NOW && result !== UNSTATED) return {};
  const data = packet.sourcePort === TRANSFER_PORT && tokenDataIn(packet.data);
  // A contract that sent it may be called back, and may pay anyone.
  if (!data || !isAccount(data.sender, context)) return { opaque: true };
  if (!reason) return {};
  const part: Part = {
    kind: 'refund',
    coin: { denom: denomOf(parseTrace(data.denom)), amount: BigInt(data.amount) },
    ...INTO_BALANCE,
    proven: true,
    party: data.receiver,
    packet: { channel: packet.sourceChannel, sequence: packet.sequence },
    reason,
  };
  return result === UNSTATED ? { expected: [part] } : { parts: [part] };
}

const acknowledged: EffectReader = (bytes, context) => {
  const { packet, acknowledgement } = decodeStored(MsgAcknowledgement, bytes);
  return settled(packet, isRefusal(acknowledgement) ? 'refused' : undefined, context);
};

/** A time-out holds its packet where a delivery does. */
const timedOut: EffectReader = (bytes, context) =>
  settled(decodeStored(MsgRecvPacket, bytes).packet, 'timeout', context);

export const PACKET_READERS: [typeUrl: string, EffectReader][] = [
  [MsgTransfer.typeUrl, sent],
  [MsgRecvPacket.typeUrl, received],
  [MsgAcknowledgement.typeUrl, acknowledged],
  ['/ibc.core.channel.v1.MsgTimeout', timedOut],
  ['/ibc.core.channel.v1.MsgTimeoutOnClose', timedOut],
  ['/ibc.core.client.v1.MsgUpdateClient', () => ({})],
];
