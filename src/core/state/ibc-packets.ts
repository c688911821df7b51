import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../bytes.ts';
import type { ChainState } from './chain-state.ts';
import { IBC, TRANSFER_PORT } from './ibc.ts';
import { keyOf, readBigEndian } from './stored.ts';

/** Above every error code of the SDK's core and of ibc-go. */
const MAX_ERROR_CODE = 128;

/**
 * What the receiving chain did with a packet. `unreadable` is an answer other than the standard ones, or one that the
 * chain no longer keeps.
 */
export type Arrival = 'absent' | 'unanswered' | 'accepted' | 'refused' | 'unreadable';

const channelPath = (channel: string): string => `ports/${TRANSFER_PORT}/channels/${channel}`;
const packetKey = (kind: string, channel: string, sequence: bigint): Uint8Array =>
  keyOf(`${kind}/${channelPath(channel)}/sequences/${sequence}`);

/** A chain keeps only the hash of its answer. The standard answers are few, so no node need say which it was. */
export function meaningOfAnswer(hash: Uint8Array): 'accepted' | 'refused' | 'unreadable' {
  const stored = toHex(hash);
  const is = (answer: object): boolean => toHex(sha256(fromUtf8(JSON.stringify(answer)))) === stored;
  if (is({ result: 'AQ==' })) return 'accepted';
  for (let code = 1; code <= MAX_ERROR_CODE; code++) {
    if (is({ error: `ABCI code: ${code}: error handling packet: see events for details` })) return 'refused';
  }
  return 'unreadable';
}

/** Whether the sending chain still waits to hear of a packet. It stops on success, refusal and time-out alike. */
export async function isPacketOutstanding(state: ChainState, channel: string, sequence: bigint): Promise<boolean> {
  return (await state.module(IBC).get(packetKey('commitments', channel, sequence))) !== undefined;
}

/** `channel` is the receiving chain's own id for it. */
export async function readArrival(state: ChainState, channel: string, sequence: bigint): Promise<Arrival> {
  const ibc = state.module(IBC);
  const [answer, receipt, keptFrom] = await Promise.all([
    ibc.get(packetKey('acks', channel, sequence)),
    ibc.get(packetKey('receipts', channel, sequence)),
    ibc.get(keyOf(`recvStartSequence/${channelPath(channel)}`)),
  ]);
  if (answer) return meaningOfAnswer(answer);
  if (receipt) return 'unanswered';
  // Once a channel has been upgraded, anyone may have the records of its earlier packets pruned.
  return keptFrom && sequence < readBigEndian(keptFrom) ? 'unreadable' : 'absent';
}
