import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareBytes, fromHex, fromUtf8, toHex } from '../bytes.ts';
import type { Snapshot } from '../proofs/index.ts';
import { chainState, LayoutMemory } from './chain-state.ts';
import { meaningOfAnswer, readArrival } from './ibc-packets.ts';
import { denomOf, parseTrace, readTrace } from './ibc-traces.ts';
import { bigEndian, keyOf } from './stored.ts';

// The local chain shows the current layout. These are what it cannot show: older versions, and pruned records.

const ATOM_ON_OSMOSIS = 'ibc/27394FB092D2ECCD56123C74F36E4C1F926001CEADA9CA97EA622B25F41E5EB2';
const SUCCESS = fromHex('08F7557ED51826FE18D84512BF24EC75001EDBAF2123A477DF72A0A9F3640A7C');

type Stored = [store: string, key: Uint8Array, value: Uint8Array];

function stateOf(entries: Stored[]) {
  const snapshot: Pick<Snapshot, 'proven' | 'id' | 'get'> = {
    proven: true,
    id: async () => 'block',
    get: async (store, key) => entries.find((entry) => entry[0] === store && compareBytes(entry[1], key) === 0)?.[2],
  };
  return chainState(snapshot as Snapshot, 'cosmos', new LayoutMemory());
}

const version = (module: string, number: bigint): Stored => ['upgrade', keyOf(0x02, module), bigEndian(number)];

describe('traces', () => {
  const text = (field: number, value: string) => keyOf((field << 3) | 2, value.length, value);
  const legacy = (path: string, base: string, moduleVersion = 5n) =>
    stateOf([
      version('transfer', moduleVersion),
      ['transfer', keyOf(0x01), fromUtf8('transfer')],
      ['transfer', keyOf(0x02, fromHex(ATOM_ON_OSMOSIS.slice(4))), keyOf(text(1, path), text(2, base))],
    ]);

  test('the form of ibc-go 8 is read', async () => {
    const trace = await readTrace(legacy('transfer/channel-0', 'uatom'), ATOM_ON_OSMOSIS);
    expect(trace).toEqual({ base: 'uatom', hops: [{ port: 'transfer', channel: 'channel-0' }] });
  });

  test.each([
    ['one that does not hash to its denom', legacy('transfer/channel-1', 'uatom')],
    ['one from a module version that is not known', legacy('transfer/channel-0', 'uatom', 7n)],
  ])('%s is not believed', async (_, state) => {
    await expect(readTrace(state, ATOM_ON_OSMOSIS)).rejects.toMatchObject({ code: 'not-provable' });
  });

  test.each([
    ['transfer/channel-0/gamm/pool/1', 1, 'gamm/pool/1'],
    ['transfer/channel-3/transfer/08-wasm-1369/0xabc', 2, '0xabc'],
    ['transfer/channel-0/factory/osmo1abc/sub-1', 1, 'factory/osmo1abc/sub-1'],
    ['transfer/channel-0', 0, 'transfer/channel-0'],
  ])('%s has %i hops', (path, hops, base) => {
    expect(parseTrace(path)).toMatchObject({ base, hops: { length: hops } });
  });

  test('however a path is split, nothing of it is lost', () => {
    const part = fc.oneof(fc.string(), fc.constantFrom('transfer', 'channel-7', '07-tendermint-2'));
    fc.assert(
      fc.property(fc.array(part, { minLength: 1 }), (parts) => {
        const base = parts.join('/');
        const whole = denomOf({ base, hops: [{ port: 'transfer', channel: 'channel-0' }] });
        expect(denomOf(parseTrace(`transfer/channel-0/${base}`))).toBe(whole);
      }),
    );
  });
});

describe('arrivals', () => {
  const path = 'ports/transfer/channels/channel-4';
  const arrivalOf = (...entries: [string, Uint8Array][]) =>
    readArrival(
      stateOf([
        version('ibc', 6n),
        ['ibc', keyOf('nextChannelSequence'), bigEndian(5n)],
        ...entries.map(([key, value]): Stored => ['ibc', keyOf(key), value]),
      ]),
      'channel-4',
      10n,
    );

  test.each<[string, [string, Uint8Array][], string]>([
    ['nothing', [], 'absent'],
    ['a receipt alone', [[`receipts/${path}/sequences/10`, Uint8Array.of(1)]], 'unanswered'],
    ['the standard success', [[`acks/${path}/sequences/10`, SUCCESS]], 'accepted'],
    ['another packet’s success', [[`acks/${path}/sequences/1`, SUCCESS]], 'absent'],
    ['nothing, below where records are kept', [[`recvStartSequence/${path}`, bigEndian(11n)]], 'unreadable'],
    ['nothing, just where records are kept', [[`recvStartSequence/${path}`, bigEndian(10n)]], 'absent'],
  ])('%s', async (_, entries, arrival) => {
    expect(await arrivalOf(...entries)).toBe(arrival);
  });

  test('an empty store shows no absence', async () => {
    const state = stateOf([version('ibc', 6n)]);
    await expect(readArrival(state, 'channel-4', 10n)).rejects.toMatchObject({ code: 'not-provable' });
  });

  test('no other answer is taken for a success or a refusal', () => {
    const hashes = fc.uint8Array({ minLength: 32, maxLength: 32 }).filter((hash) => toHex(hash) !== toHex(SUCCESS));
    fc.assert(fc.property(hashes, (hash) => meaningOfAnswer(hash) === 'unreadable'));
  });
});
