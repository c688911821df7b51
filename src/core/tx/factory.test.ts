import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { TEST_PHRASE } from '../keys/testing/signers.ts';
import { TxRaw } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { addressOfKey } from './account-key.ts';
import { prepareTx } from './factory.ts';
import { feeFor, feeTokensOf, gasLimitFor } from './fees.ts';
import { MsgTransfer } from './messages/index.ts';
import type { TxRequest } from './request.ts';
import { descriptorsOf, madeSignatures } from './signatures.ts';
import { SimulationFailure } from './simulate.ts';
import type { TxSource } from './source.ts';
import { ALICE, atoms, BOB, CAROL, CHAIN, refusalOf, send } from './testing/cast.ts';

const request: TxRequest = { messages: [send(ALICE, BOB)], fee: { denom: 'uatom', price: '0.025' }, signers: [ALICE] };

/** For what a real node will not do: lie about gas, run a fee market, or expect one sequence after another. */
const sourceWith = (overrides: Partial<TxSource> = {}) => ({
  account: vi.fn(async () => ({ accountNumber: 7n, sequence: 3n })),
  memoLimit: async () => 256n,
  feeTerms: async () => ({}),
  ...overrides,
  simulate: vi.fn(overrides.simulate ?? (async () => 100_000n)),
});

describe('fee arithmetic', () => {
  test('a fee is the least whole amount that covers price times gas', () => {
    expect(feeFor(200_001n, { denom: 'uatom', price: '0.0025' })).toEqual(atoms(501n));
    expect(feeFor(200_000n, { denom: 'uatom', price: '0' })).toEqual([]);
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 63n - 1n), fc.bigInt(1n, 10n ** 33n), (gas, price) => {
        const [{ amount }] = feeFor(gas, { denom: 'uatom', price: p.formatDec(price) });
        expect(amount * p.DEC_ONE >= gas * price && (amount - 1n) * p.DEC_ONE < gas * price).toBe(true);
      }),
    );
  });

  test('an adjustment is exact where floats are not', () => {
    expect(gasLimitFor(100n, '1.15')).toBe(115n);
  });

  test.each(['0.99', '10.1', '1,5', '1e1', ''])('the adjustment %j is refused', (adjustment) => {
    expect(refusalOf(() => gasLimitFor(100n, adjustment))).toBe('bad-gas-adjustment');
  });

  test('a fee market’s proven price sets the tiers of its token', () => {
    expect(feeTokensOf(CHAIN, { market: { denom: 'uatom', amount: p.parseDec('0.005') } })).toEqual([
      { denom: 'uatom', low: '0.0055', average: '0.0075', high: '0.01' },
    ]);
  });
});

describe('the cap', () => {
  test('stops a node that inflates gas', async () => {
    expect((await prepareTx(CHAIN, request, sourceWith())).fee.amount).toEqual(atoms(3500n));
    const liar = sourceWith({ simulate: async () => 100_000_000n });
    await expect(prepareTx(CHAIN, request, liar)).rejects.toMatchObject({
      code: 'fee-above-cap',
      message: expect.stringMatching(/^The fee of 3\.5 ATOM is above the safety cap of 0\.09\d+ ATOM\.$/),
    });
  });

  test('follows a proven fee market upwards', async () => {
    const costly = { ...request, fee: { denom: 'uatom', price: '3' } };
    await expect(prepareTx(CHAIN, costly, sourceWith())).rejects.toMatchObject({ code: 'fee-above-cap' });
    const market = sourceWith({ feeTerms: async () => ({ market: { denom: 'uatom', amount: p.parseDec('2') } }) });
    expect((await prepareTx(CHAIN, costly, market)).fee.amount).toEqual(atoms(420_000n));
  });
});

describe('a simulation', () => {
  test('carries no real signature, and as many blank ones as a multisig needs', async () => {
    const multisig = { threshold: 2, members: [ALICE, BOB, CAROL].map(({ publicKey }) => publicKey) };
    const account = { address: addressOfKey(CHAIN, { multisig }) as string, multisig };
    const source = sourceWith();
    await prepareTx(CHAIN, { ...request, messages: [send(account, BOB)], signers: [account] }, source);
    const [{ data }] = descriptorsOf(TxRaw.decode(source.simulate.mock.calls[0][0]));
    expect(madeSignatures(data)).toEqual(Array(2).fill({ mode: 127, signature: new Uint8Array(64) }));
  });

  test('gives up on a node that always expects another sequence', async () => {
    const source = sourceWith({
      async simulate(bytes) {
        const [{ sequence }] = descriptorsOf(TxRaw.decode(bytes));
        throw new SimulationFailure(`account sequence mismatch, expected ${sequence + 1n}, got ${sequence}`);
      },
    });
    await expect(prepareTx(CHAIN, request, source)).rejects.toMatchObject({ code: 'simulation-failed' });
    expect(source.simulate).toHaveBeenCalledTimes(3);
  });

  test('quotes a node briefly, with nothing hidden', () => {
    const { log } = new SimulationFailure(`no\u202e funds [cosmos/baseapp.go:10]${'!'.repeat(1e6)}`);
    expect(log).toMatch(/^no\\u\{202E\} funds!{1,400}$/);
  });
});

const packet = p.pack(MsgTransfer, { sender: ALICE.address, memo: TEST_PHRASE });
test.each<[string, Partial<TxRequest>]>([
  ['memo-phrase', { memo: TEST_PHRASE }],
  ['memo-phrase', { messages: [packet] }],
  ['no-messages', { messages: [] }],
  ['invalid-message', { messages: [send(ALICE, BOB, atoms(0n))] }],
  ['invalid-message', { payer: BOB.operator }],
  ['invalid-message', { fee: { amount: atoms(-1n) } }],
  ['unknown-type', { messages: [{ typeUrl: '/dex.MsgSwap', value: new Uint8Array() }] }],
  ['unordered-timeout', { unordered: true }],
  ['unordered-sequence', { unordered: true, timeoutTimestamp: 1n, signers: [{ ...ALICE, sequence: 1n }] }],
  ['bad-gas-limit', { gas: { limit: 0n } }],
])('%s is refused before any node sees the request', async (code, change) => {
  const source = sourceWith();
  await expect(prepareTx(CHAIN, { ...request, ...change }, source)).rejects.toMatchObject({ code });
  expect(source.account).not.toHaveBeenCalled();
  expect(source.simulate).not.toHaveBeenCalled();
});

test('with no chain, it says which number is missing', async () => {
  const signers = [{ ...ALICE, accountNumber: 0n, sequence: 0n }];
  const gas = { limit: 100_000n };
  await expect(prepareTx(CHAIN, { ...request, gas })).rejects.toThrow('the account number and sequence must be given');
  await expect(prepareTx(CHAIN, { ...request, signers })).rejects.toThrow('the gas limit must be given');
  expect(await prepareTx(CHAIN, { ...request, signers, gas })).toMatchObject({ fee: { amount: atoms(2500n) } });
});
