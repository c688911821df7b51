import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeAddress } from '../../chains/index.ts';
import { AuthInfo, TxBody, TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { MsgSend, MsgWithdrawDelegatorReward } from '../messages/index.ts';
import { historyCsv } from './csv.ts';
import { historyEntry } from './entry.ts';
import { countMissing, timelineOf } from './timeline.ts';

const chain = { prefix: 'cosmos', assets: [{ denom: 'uatom', symbol: 'ATOM', decimals: 6 }] };
const [ours, theirs, third] = [1, 2, 3].map((byte) => encodeAddress('cosmos', new Uint8Array(20).fill(byte)));
const uatom = (amount: bigint) => [{ denom: 'uatom', amount }];
const send = (fromAddress: string, toAddress: string) => p.pack(MsgSend, { fromAddress, toAddress, amount: uatom(5n) });
const moved = (type: string, amount: string) => ({
  type,
  attributes: [
    { key: 'party', value: ours },
    { key: 'amount', value: amount },
  ],
});

function entryOf(message: p.Any, { code = 0, events = [], memo = '', tx = undefined, root = 'pinned' } = {}) {
  const bodyBytes = TxBody.encode({ messages: [message], memo });
  const authInfoBytes = AuthInfo.encode({ signerInfos: [{ sequence: 7n }], fee: { amount: uatom(1n) } });
  const value = {
    ...{ hash: Uint8Array.of(1), height: 9n, index: 0, time: 0n, outcome: { code } },
    tx: tx ?? TxRaw.encode({ bodyBytes, authInfoBytes }),
    reported: { events, log: '', codespace: '' },
  };
  return historyEntry({ value, basis: { kind: 'proven', root: { kind: root } } }, ours, chain);
}

describe('an entry', () => {
  const windfall = { events: [moved('coin_received', '900uatom')] };

  test('takes its amounts from the bytes, whatever the events say', () => {
    expect(entryOf(send(theirs, ours), windfall)).toMatchObject({
      title: 'Received',
      from: theirs,
      change: uatom(5n),
      fee: [],
      reported: { change: [] },
    });
    expect(entryOf(send(ours, theirs))).toMatchObject({ own: true, sequence: 7n, change: uatom(-5n), fee: uatom(1n) });
  });

  test('is not made of a payment between strangers that a node dresses up as ours', () => {
    expect(entryOf(send(theirs, third), windfall)).toBeUndefined();
  });

  test('moves nothing when the transaction failed', () => {
    expect(entryOf(send(theirs, ours), { ...windfall, code: 5 })).toMatchObject({
      change: [],
      reported: { change: [] },
    });
  });

  test('keeps apart what only events show', () => {
    const claim = p.pack(MsgWithdrawDelegatorReward, { delegatorAddress: ours });
    const events = [moved('coin_spent', '1uatom'), moved('coin_received', '40uatom')];
    expect(entryOf(claim, { events })).toMatchObject({ change: [], fee: uatom(1n), reported: { change: uatom(40n) } });
    const relayed = { typeUrl: '/ibc.core.channel.v1.MsgRecvPacket', value: new Uint8Array() };
    expect(entryOf(relayed, windfall)).toMatchObject({
      own: false,
      change: [],
      fee: [],
      reported: { change: uatom(900n) },
    });
  });

  test('is made of any bytes and any events without a crash', () => {
    fc.assert(
      fc.property(fc.uint8Array(), fc.string(), (tx, amount) => {
        expect(entryOf(send(ours, ours), { tx, events: [moved('coin_received', amount)] })?.change).toEqual([]);
      }),
    );
  });
});

test('the timeline holds each entry once, and stops where a later page could add one', () => {
  const at = (height: bigint) => ({ hash: `${height}`, height, index: 0 });
  const pages = [{ entries: [at(9n), at(2n), at(7n)] }, { entries: [at(7n), at(5n)] }];
  expect(timelineOf(pages, 5n).map(({ height }) => height)).toEqual([9n, 7n, 5n]);
});

test.each([
  [[0n, 1n, 2n], true, 0n],
  [[2n, undefined], true, 2n],
  [[2n], false, 0n],
  [[0n, 0n, 3n], false, 2n],
])('of three sent, with %o found (whole: %s), %s are missing', (sequences, whole, missing) => {
  expect(
    countMissing(
      sequences.map((sequence) => ({ sequence })),
      3n,
      whole,
    ),
  ).toBe(missing);
});

describe('the CSV export', () => {
  test('keeps its columns', () => {
    expect(historyCsv([entryOf(send(ours, theirs), { memo: 'a "b"' })], chain)).toBe(
      '\ufeff"Time (UTC)","Hash","Block","Result","Proven","Action","Received","Sent","Fee","Received (not proven)","Sent (not proven)","Description","Memo"\r\n' +
        `"1970-01-01T00:00:00Z","01","9","Succeeded","Yes","Send","","0.000005 ATOM","0.000001 ATOM","","","Send 0.000005 ATOM to ${theirs}","a ""b"""\r\n`,
    );
  });

  test('does not call an entry proven under a root from too few operators', () => {
    expect(historyCsv([entryOf(send(ours, theirs), { root: 'few' })], chain)).toContain('"Succeeded","No","Send"');
  });

  test('lets no memo start a formula or a row', () => {
    const memo = fc.string({ unit: fc.constantFrom(...'=+-@;," \t\r\na') });
    fc.assert(
      fc.property(memo, (text) => {
        const [, row, ...rest] = historyCsv([entryOf(send(theirs, ours), { memo: text })], chain).split(/\r\n|[\r\n]/);
        expect(rest).toEqual(['']);
        const cells = [...row.matchAll(/"((?:[^"]|"")*)"(?:,|$)/g)].map(([, inside]) => inside);
        expect(cells).toHaveLength(13);
        for (const start of [...cells, ...row.split(';')]) expect(start).not.toMatch(/^[\s"]*[=+\-@]/);
      }),
      { numRuns: 200 },
    );
  });
});
