import { Fault } from '../fault.ts';
import type { Receipt } from '../proofs/index.ts';
import type { Height } from '../proto/cosmos/ibc.ts';
import { TxMsgData } from '../proto/cosmos/results.ts';
import { TxBody, TxRaw } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import { decodeStored } from '../state/stored.ts';
import { MsgTransfer } from '../tx/messages/index.ts';

export const MsgTransferResponse = p.message('ibc.applications.transfer.v1.MsgTransferResponse', {
  sequence: p.field(1, p.uint64),
});

/** A transfer that has left its chain. */
export interface Packet {
  channel: string;
  sequence: bigint;
  token: p.Coin;
  receiver: string;
  /** By the other chain's blocks and clock. Zero means no limit. */
  timeoutHeight: Height;
  timeoutTimestamp: bigint;
}

/** The transfers among a transaction's own messages, each with its place among them. */
export function transfersIn(tx: Uint8Array): { index: number; message: p.Infer<typeof MsgTransfer> }[] {
  const { messages } = decodeStored(TxBody, decodeStored(TxRaw, tx).bodyBytes);
  return messages.flatMap(({ typeUrl, value }, index) =>
    typeUrl === MsgTransfer.typeUrl ? [{ index, message: decodeStored(MsgTransfer, value) }] : [],
  );
}

/**
 * The packets that a transaction sent, if it succeeded. Each one's number comes from the responses, which a header
 * commits to, and not from the events, which are only a node's word.
 */
export function packetsOf({ tx, outcome }: Pick<Receipt, 'tx' | 'outcome'>): Packet[] {
  if (outcome?.code !== 0) return [];
  const { msgResponses } = decodeStored(TxMsgData, outcome.data);
  return transfersIn(tx).map(({ index, message }) => {
    const { sourcePort, sourceChannel, token, receiver, timeoutHeight, timeoutTimestamp } = message;
    const response = msgResponses[index];
    const sequence =
      response?.typeUrl === MsgTransferResponse.typeUrl && decodeStored(MsgTransferResponse, response.value).sequence;
    if (!sequence || sourcePort !== TRANSFER_PORT || !sourceChannel.startsWith('channel-')) {
      throw new Fault('ibc-unsupported', 'The transfer has left, but Sextant cannot follow one of this kind.');
    }
    return { channel: sourceChannel, sequence, token, receiver, timeoutHeight, timeoutTimestamp };
  });
}
