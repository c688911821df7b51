import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { keysOf, newAccount } from '../../devnet/accounts.ts';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { addAccount } from '../../devnet/genesis.ts';
import { formatAmount, parseAmount } from '../../src/core/chains/index.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { signerOf } from '../../src/core/keys/index.ts';
import { BasicAllowance } from '../../src/core/proto/cosmos/feegrant.ts';
import { TxBody, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { SECOND, systemClock } from '../../src/core/time.ts';
import {
  Broadcaster,
  type Intent,
  isPending,
  type Options,
  type PendingTx,
  type Plan,
  planTx,
  toPendingTx,
} from '../../src/core/tx/delivery/index.ts';
import { MsgDelegate, MsgGrantAllowance, MsgSend } from '../../src/core/tx/messages/index.ts';
import { signTx } from '../../src/core/tx/testing/sign.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';

const BALANCE = 1_234_567_890n;
const VESTING = 1_000_000n;
const vestingStart = BigInt(Math.floor(Date.now() / 1000)) - 250n;
const someone = () => newAccount('cosmos');
const [rich, bare, hasty, granter, grantee, vestingSender, vestingStaker] = Array.from(
  { length: 7 },
  someone,
) as Account[];

let chain: PrivateChain;
let client: ChainClient;

beforeAll(async () => {
  chain = await privateDevnet({
    validators: 1,
    editGenesis(genesis) {
      addAccount(genesis, rich.address, { usxt: BALANCE, ufee: 1_000_000n });
      for (const { address } of [bare, hasty, granter]) addAccount(genesis, address, { usxt: BALANCE });
      addAccount(genesis, grantee.address, { agold: 7n });
      for (const { address } of [vestingSender, vestingStaker]) {
        addAccount(genesis, address, { usxt: VESTING });
        const { account_number } = genesis.app_state.auth.accounts.pop();
        genesis.app_state.auth.accounts.push({
          '@type': '/cosmos.vesting.v1beta1.ContinuousVestingAccount',
          start_time: `${vestingStart}`,
          base_vesting_account: {
            base_account: { address, account_number },
            original_vesting: [{ denom: 'usxt', amount: `${VESTING}` }],
            end_time: `${vestingStart + 1000n}`,
          },
        });
      }
    },
  });
  client = clientOf(chain);
});

afterAll(async () => {
  client?.light.close();
  await chain?.stop();
});

const send = (from: Account, to: string, amount: bigint, denom = 'usxt'): Intent => ({
  messages: [p.pack(MsgSend, { fromAddress: from.address, toAddress: to, amount: [{ denom, amount }] })],
  memo: '',
});
const everything = (from: Account, to: string, denom?: string): Intent => ({ ...send(from, to, 1n, denom), max: true });

const plan = (from: Account, intent: Intent, options: Options = {}, queued: PendingTx[] = []) =>
  planTx(client, { address: from.address, publicKey: keysOf(from.mnemonic).publicKey }, intent, options, queued);

function ready(planned: Plan) {
  if (!planned.prepared) throw new Error(JSON.stringify(planned.problem));
  return { ...planned, fee: planned.prepared.fee.amount[0] as p.Coin, sequence: planned.prepared.signers[0]?.sequence };
}

async function sign(from: Account, planned: Plan) {
  const signer = signerOf('secp256k1', keysOf(from.mnemonic).privateKey);
  const { tx } = await signTx(ready(planned).prepared, from.address, signer.sign);
  return toPendingTx(client, TxRaw.encode(tx), from.address, systemClock.now());
}

async function expectSuccess(...pendingTxs: PendingTx[]) {
  const record = async (news: Map<PendingTx, PendingTx['progress']>) => {
    for (const [pendingTx, progress] of news) pendingTx.progress = progress;
  };
  const broadcaster = new Broadcaster({ pendingTxs: async () => pendingTxs, record }, systemClock);
  const round = () => broadcaster.round(client).then(() => expect(pendingTxs.filter(isPending)).toEqual([]));
  await vi.waitFor(round, { timeout: 120_000, interval: 400 });
  expect(pendingTxs.map(({ progress }) => progress)).toMatchObject(pendingTxs.map(() => ({ stage: 'succeeded' })));
}

const held = async (address: string) => (await chain.balances(address)).usxt ?? 0n;

describe.concurrent('planning a transaction', () => {
  test('Max is the whole balance when the fee is in another token', async () => {
    const to = someone().address;
    const planned = ready(await plan(rich, everything(rich, to), { feeDenom: 'ufee' }));
    const shown = formatAmount(planned.maxAmount ?? 0n, 6);
    expect([shown, parseAmount(shown, 6)]).toEqual(['1234.56789', BALANCE]);
    expect(planned.feeDenoms).toEqual(['usxt', 'ufee']);
    await expectSuccess(await sign(rich, planned));
    expect([await held(rich.address), await held(to)]).toEqual([0n, BALANCE]);
    // With none of the first fee token left, the second is chosen.
    expect(ready(await plan(rich, send(rich, to, 1n, 'ufee'))).fee.denom).toBe('ufee');
  });

  test('Max leaves exactly the fee when that is in the same token', async () => {
    const to = someone().address;
    const planned = ready(await plan(bare, everything(bare, to), { tier: 'low' }));
    expect(planned.fee).toEqual(planned.tiers?.low);
    expect(planned.maxAmount).toBe(BALANCE - planned.fee.amount);
    await expectSuccess(await sign(bare, planned));
    expect([await held(bare.address), await held(to)]).toEqual([0n, BALANCE - planned.fee.amount]);
    expect((await plan(bare, everything(bare, to))).problem?.code).toBe('nothing-to-send');
  });

  test('a second send, made while the proven sequence is still the first one’s, goes behind it', async () => {
    const [a, b] = [someone().address, someone().address];
    const first = ready(await plan(hasty, send(hasty, a, 1000n)));
    const queued = [await sign(hasty, first)];
    const second = ready(await plan(hasty, everything(hasty, b), {}, queued));
    expect([first.sequence, second.sequence]).toEqual([0n, 1n]);
    expect(second.reserved).toEqual([{ denom: 'usxt', amount: 1000n + first.fee.amount }]);
    await expectSuccess(...queued, await sign(hasty, second));
    expect([await held(hasty.address), await held(a), await held(b)]).toEqual([0n, 1000n, second.maxAmount]);
  });

  test('what is sent always has a time limit, and what is saved has none unless it is asked for', async () => {
    const limitsOf = async (options: Options) => {
      const { prepared } = ready(await plan(granter, send(granter, bare.address, 1n), options));
      const { timeoutHeight, timeoutTimestamp } = TxBody.decode(prepared.tx.bodyBytes);
      return { timeoutHeight, timeoutTimestamp };
    };
    const height = await chain.height();
    expect((await limitsOf({})).timeoutHeight).toBeGreaterThan(height + 20n);
    expect((await limitsOf({ unordered: true })).timeoutTimestamp).toBeGreaterThan(systemClock.now());
    expect(await limitsOf({ end: 'save' })).toEqual({ timeoutHeight: 0n });
    expect(await limitsOf({ end: 'save', timeoutHeight: 9999n })).toEqual({ timeoutHeight: 9999n });
  });

  test('an account with nothing to pay in is offered its proven allowance, as far as that covers the fee', async () => {
    const allowance = p.pack(BasicAllowance, { spendLimit: [{ denom: 'usxt', amount: 8000n }] });
    await chain.submit(granter, [
      p.pack(MsgGrantAllowance, { granter: granter.address, grantee: grantee.address, allowance }),
    ]);
    const intent = everything(grantee, bare.address, 'agold');
    expect(await plan(grantee, intent)).toMatchObject({
      problem: { code: 'insufficient-funds', message: 'The fee is about 0.005 SXT, and the account can spend 0 SXT.' },
      granters: [granter.address],
    });
    expect((await plan(grantee, intent, { granter: granter.address, gasPrice: '0.1' })).problem?.code).toBe(
      'no-allowance',
    );
    expect((await plan(grantee, intent, { granter: rich.address })).problem?.code).toBe('no-allowance');
    await expectSuccess(await sign(grantee, await plan(grantee, intent, { granter: granter.address })));
    expect(await chain.balances(grantee.address)).toEqual({});
  });

  test('a vesting account starts at sequence 0, and may send what has vested', async () => {
    const vested = async () =>
      ((await client.read((state) => state.block())).value.time / SECOND - vestingStart) * 1000n;
    const to = someone().address;
    const before = await vested();
    const planned = ready(await plan(vestingSender, everything(vestingSender, to)));
    const spent = (planned.maxAmount ?? 0n) + planned.fee.amount;
    expect(planned.sequence).toBe(0n);
    expect(before).toBeGreaterThanOrEqual(250_000n);
    expect(spent).toBeGreaterThanOrEqual(before);
    expect(spent).toBeLessThanOrEqual(await vested());
    expect((await plan(vestingSender, send(vestingSender, to, VESTING - 10_000n))).problem?.code).toBe(
      'insufficient-funds',
    );
    await expectSuccess(await sign(vestingSender, planned));
    expect(await held(to)).toBe(planned.maxAmount);
  });

  test('a vesting account may stake all of it, less the fee', async () => {
    const feeAmount = 10_000n;
    const message = p.pack(MsgDelegate, {
      delegatorAddress: vestingStaker.address,
      validatorAddress: chain.validators[0]?.operatorAddress,
      amount: { denom: 'usxt', amount: VESTING - feeAmount },
    });
    await expectSuccess(
      await sign(vestingStaker, await plan(vestingStaker, { messages: [message], memo: '' }, { feeAmount })),
    );
    expect(await held(vestingStaker.address)).toBe(0n);
  });
});
