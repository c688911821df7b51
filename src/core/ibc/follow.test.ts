import { TxMsgData } from 'cosmjs-types/cosmos/base/abci/v1beta1/abci';
import { TxBody, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { MsgTransfer, MsgTransferResponse } from 'cosmjs-types/ibc/applications/transfer/v1/tx';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EMPTY } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { fateOf } from './follow.ts';
import { packetsOf } from './packets.ts';

describe('a packet that has not arrived', () => {
  const block = { height: 99n, time: 5000n, revision: 2n };

  test.each([
    ['before its time', 5001n, 0n, 0n, 'travelling'],
    ['at its time', 5000n, 0n, 0n, 'timed-out'],
    ['with one block left', 0n, 2n, 101n, 'travelling'],
    ['when the next block is its limit', 0n, 2n, 100n, 'timed-out'],
    ['with a limit in a later revision', 0n, 3n, 1n, 'travelling'],
    ['with a limit in an earlier revision', 0n, 1n, 1000n, 'timed-out'],
  ])('%s', (_, timeoutTimestamp, revisionNumber, revisionHeight, fate) => {
    expect(fateOf({ timeoutTimestamp, timeoutHeight: { revisionNumber, revisionHeight } }, 'absent', block)).toBe(fate);
  });

  test('is the only kind that times out', () => {
    const late = { timeoutTimestamp: 1n, timeoutHeight: { revisionNumber: 0n, revisionHeight: 0n } };
    const fates = (['accepted', 'unanswered', 'refused', 'unreadable'] as const).map((it) => fateOf(late, it, block));
    expect(fates).toEqual(['delivered', 'travelling', 'refused', 'unreadable']);
  });
});

describe('the packets of a transaction', () => {
  const transfer = (sourceChannel: string) => ({
    typeUrl: MsgTransfer.typeUrl,
    value: MsgTransfer.encode(
      MsgTransfer.fromPartial({ sourcePort: 'transfer', sourceChannel, token: { denom: 'usxt', amount: '5' } }),
    ).finish(),
  });
  const numbered = (sequence: bigint) => ({
    typeUrl: MsgTransferResponse.typeUrl,
    value: MsgTransferResponse.encode({ sequence }).finish(),
  });
  const other = { typeUrl: '/cosmos.bank.v1beta1.MsgSend', value: EMPTY };

  function receipt(messages: (typeof other)[], msgResponses: (typeof other)[], code = 0) {
    const bodyBytes = TxBody.encode(TxBody.fromPartial({ messages })).finish();
    const data = TxMsgData.encode(TxMsgData.fromPartial({ msgResponses })).finish();
    return {
      tx: TxRaw.encode(TxRaw.fromPartial({ bodyBytes })).finish(),
      outcome: { code, data, gasUsed: 1n, gasWanted: 1n },
    };
  }

  test('each takes the number from its own response', () => {
    const messages = [transfer('channel-1'), other, transfer('channel-2')];
    expect(packetsOf(receipt(messages, [numbered(2n ** 63n), other, numbered(4n)]))).toMatchObject([
      { channel: 'channel-1', sequence: 2n ** 63n, token: { denom: 'usxt', amount: 5n } },
      { channel: 'channel-2', sequence: 4n },
    ]);
  });

  test('one that failed sent none', () => {
    expect(packetsOf(receipt([transfer('channel-1')], [], 5))).toEqual([]);
  });

  test.each([
    ['no number', receipt([transfer('channel-1')], [numbered(0n)])],
    ['no response', receipt([transfer('channel-1')], [])],
    ['a client in place of a channel', receipt([transfer('07-tendermint-0')], [numbered(1n)])],
  ])('one with %s is not guessed at', (_, sent) => {
    expect(() => packetsOf(sent)).toThrow(expect.objectContaining({ code: 'ibc-unsupported' }));
  });

  test('any bytes give packets or a fault', () => {
    fc.assert(
      fc.property(fc.uint8Array(), fc.uint8Array(), (value, response) => {
        try {
          return packetsOf(receipt([{ ...transfer(''), value }], [{ ...numbered(0n), value: response }])).length === 1;
        } catch (error) {
          return error instanceof Fault;
        }
      }),
    );
  });
});
