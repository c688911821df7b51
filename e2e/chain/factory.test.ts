import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { BasicAllowance } from '../../src/core/proto/cosmos/feegrant.ts';
import { AuthInfo, SIGN_MODES } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { MINUTE, systemClock } from '../../src/core/time.ts';
import { prepareTx } from '../../src/core/tx/factory.ts';
import { MsgEditValidator, MsgGrantAllowance } from '../../src/core/tx/messages/index.ts';
import type { TxRequest } from '../../src/core/tx/request.ts';
import { sourceOf } from '../../src/core/tx/source.ts';
import { send } from '../../src/core/tx/testing/cast.ts';
import { devnet } from '../support/devnet.ts';
import { fundedHolders, type Holder, holderOf, land, offer, signedBy } from '../support/transactions.ts';

// One node, so that a simulation sees what was just offered to the mempool.
const client = clientOf(devnet, { urls: devnet.nodes.slice(0, 1) });
const source = sourceOf(client);
const FUNDS = { usxt: 10n ** 9n, ufee: 10n ** 6n };
const sxt = (amount: bigint) => [{ denom: 'usxt', amount }];

let holders: Holder[];
beforeAll(async () => {
  holders = await fundedHolders(devnet, 36, FUNDS);
});
afterAll(() => client.light.close());

/** Each test has accounts of its own, as they run side by side. */
const fresh = (): Holder => holders.pop() as Holder;
const balanceOf = async ({ address }: Holder) => (await devnet.balances(address)).usxt;

function prepare(from: Holder, options: Partial<TxRequest> = {}) {
  const messages = [send(from, devnet.newAccount(), sxt(1n))];
  const request = { messages, fee: { denom: 'usxt', price: '0.01' }, signers: [from], ...options };
  return prepareTx(client.chain, request, source);
}

describe.concurrent.each(['direct', 'amino'] as const)('in %s mode', (mode) => {
  test('simulated gas is within 2% of what is used, and the memo arrives as it was typed', async () => {
    const from = fresh();
    const memo = 'rent & <bills>\u2028';
    const prepared = await prepare(from, { mode, memo, gas: { adjustment: '1.25' } });
    const { gasUsed, hash } = await land(devnet, await signedBy(prepared, from));

    const simulated = prepared.gasUsed as bigint;
    expect(prepared.fee.gasLimit).toBe((simulated * 125n) / 100n);
    expect(Math.abs(Number(simulated - gasUsed)) / Number(gasUsed)).toBeLessThan(0.02);
    expect((await devnet.cli.query('tx', hash)).tx.body.memo).toBe(memo);
  });

  test('a separate payer signs last and pays', async () => {
    const [from, payer] = [fresh(), fresh()];
    const prepared = await prepare(from, { mode, payer: payer.address, signers: [from, payer] });
    await land(devnet, await signedBy(prepared, payer, from));

    expect(await balanceOf(from)).toBe(FUNDS.usxt - 1n);
    expect(await balanceOf(payer)).toBe(FUNDS.usxt - prepared.fee.amount[0].amount);
  });

  test('a granter pays without signing', async () => {
    const [from, granter] = [fresh(), fresh()];
    const options = { mode, granter: granter.address };
    await expect(prepare(from, options)).rejects.toMatchObject({
      code: 'simulation-failed',
      log: expect.stringContaining('fee-grant not found'),
    });
    const allowance = p.pack(BasicAllowance, { spendLimit: sxt(10n ** 6n) });
    await devnet.submit(granter, [
      p.pack(MsgGrantAllowance, { granter: granter.address, grantee: from.address, allowance }),
    ]);

    await land(devnet, await signedBy(await prepare(from, options), from));
    expect(await balanceOf(from)).toBe(FUNDS.usxt - 1n);
  });

  test('several signers sign in the order of their messages', async () => {
    const [first, second] = [fresh(), fresh()];
    const messages = [send(first, second, sxt(5n)), send(second, first, sxt(7n)), send(first, second, sxt(1n))];
    const prepared = await prepare(first, { mode, messages, signers: [second, first] });
    await land(devnet, await signedBy(prepared, second, first));
    expect(await balanceOf(second)).toBe(FUNDS.usxt - 1n);
  });

  test('a timeout by height or time is enforced', async () => {
    const from = fresh();
    const [height, now] = [await devnet.height(), systemClock.now()];
    const verdict = async (timeout: Partial<TxRequest>) =>
      (await offer(devnet, await signedBy(await prepare(from, { mode, gas: { limit: 200_000n }, ...timeout }), from)))
        .code;

    expect(await verdict({ timeoutHeight: height - 1n })).toBe(30);
    expect(await verdict({ timeoutTimestamp: now - 10n * MINUTE })).toBe(42);
    const timely = { mode, timeoutHeight: height + 1000n, timeoutTimestamp: now + 10n * MINUTE + 1n };
    await land(devnet, await signedBy(await prepare(from, timely), from));
  });

  test('unordered transactions land side by side, and use no sequence', async () => {
    const from = fresh();
    const timeout = systemClock.now() + 5n * MINUTE;
    const unordered = async (timeoutTimestamp: bigint) =>
      land(devnet, await signedBy(await prepare(from, { mode, unordered: true, timeoutTimestamp }), from));
    await Promise.all([unordered(timeout), unordered(timeout + 1n)]);
    expect(await source.account(from.address)).toMatchObject({ sequence: 0n });
  });

  test('a changed commission passes the check of its signature', async () => {
    const from = fresh();
    const edit = {
      description: { moniker: 'x' },
      validatorAddress: from.operator,
      commissionRate: p.parseDec('0.125'),
    };
    // It cannot succeed: a validator must be a day old for that.
    const prepared = await prepare(from, {
      mode,
      messages: [p.pack(MsgEditValidator, edit)],
      gas: { limit: 200_000n },
    });
    expect(await offer(devnet, await signedBy(prepared, from))).toMatchObject({ code: 0 });
  });
});

describe.concurrent('the factory', () => {
  test('direct-aux is for all but the payer', async () => {
    const [from, payer] = [fresh(), fresh()];
    const prepared = await prepare(from, { mode: 'direct-aux', payer: payer.address, signers: [from, payer] });
    const tx = await signedBy(prepared, from, payer);
    await land(devnet, tx);
    const modes = AuthInfo.decode(tx.authInfoBytes).signerInfos.map(({ modeInfo }) => modeInfo?.single?.mode);
    expect(modes).toEqual([SIGN_MODES['direct-aux'], SIGN_MODES.direct]);
  });

  test('a fee from a price is the least that a node takes, in any fee token', async () => {
    const from = fresh();
    const gas = { limit: 200_001n };
    const prepared = await prepare(from, { gas, fee: { denom: 'ufee', price: '0.05' } });
    expect(prepared.fee.amount).toEqual([{ denom: 'ufee', amount: 10_001n }]);

    const less = await prepare(from, { gas, fee: { amount: [{ denom: 'ufee', amount: 10_000n }] } });
    expect(await offer(devnet, await signedBy(less, from))).toMatchObject({ code: 13 });
    await land(devnet, await signedBy(prepared, from));
    expect((await devnet.balances(from.address)).ufee).toBe(FUNDS.ufee - 10_001n);
  });

  test('a given account number and sequence are the ones signed', async () => {
    const from = fresh();
    const { accountNumber } = (await prepare(from)).signers[0];
    const given = async (numbers: { accountNumber: bigint; sequence: bigint }) =>
      signedBy(await prepare(from, { signers: [{ ...from, ...numbers }] }), from);

    expect(await offer(devnet, await given({ accountNumber: accountNumber + 1n, sequence: 0n }))).toMatchObject({
      code: 4,
    });
    // Its simulation meets a node that expects 0, and still the sequence that was given is signed.
    const second = await given({ accountNumber, sequence: 1n });
    expect(await offer(devnet, second)).toMatchObject({ code: 32 });
    expect(await offer(devnet, await given({ accountNumber, sequence: 0n }))).toMatchObject({ code: 0 });
    await land(devnet, second);
  });

  test('the memo limit is the chain’s, in bytes', async () => {
    const from = fresh();
    await expect(prepare(from, { memo: 'é'.repeat(129) })).rejects.toMatchObject({ code: 'memo-too-long' });
    await land(devnet, await signedBy(await prepare(from, { memo: 'é'.repeat(128) }), from));
  });

  test('a fee above the cap needs consent', async () => {
    const from = fresh();
    const fee = { amount: sxt(5_000_000n) };
    await expect(prepare(from, { fee })).rejects.toMatchObject({ code: 'fee-above-cap' });
    await land(devnet, await signedBy(await prepare(from, { fee, allowHighFee: true }), from));
  });

  test('a dry run says why it would fail, and an unknown account is named', async () => {
    const from = fresh();
    await expect(prepare(from, { messages: [send(from, from, sxt(FUNDS.usxt * 2n))] })).rejects.toMatchObject({
      code: 'simulation-failed',
      log: expect.stringMatching(/^failed to execute message.*insufficient funds$/),
    });
    await expect(prepare(holderOf(devnet.newAccount()))).rejects.toMatchObject({ code: 'no-account' });
  });
});
