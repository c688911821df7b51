import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ed25519 } from '@noble/curves/ed25519.js';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { WITH_INDEX } from '../../devnet/programs/catalog.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { claimMessages, readAllRewards } from '../../src/background/staking/rewards.ts';
import { fromBase64, toBase64, toHex } from '../../src/core/bytes.ts';
import { contractDenom, decodeAddress, encodeAddress } from '../../src/core/chains/index.ts';
import { type ChainClient, createClient } from '../../src/core/client.ts';
import { createHistoryStore } from '../../src/core/history/sync/store.ts';
import { syncHistory } from '../../src/core/history/sync/sync.ts';
import { privateKeyAt, seedOf, signerOf, standardPath } from '../../src/core/keys/index.ts';
import { multisigAddressBytes } from '../../src/core/keys/multisig.ts';
import { builtIn } from '../../src/core/profiles/testing/chains.ts';
import { early } from '../../src/core/promises.ts';
import { GenericAuthorization } from '../../src/core/proto/cosmos/authz.ts';
import { BasicAllowance } from '../../src/core/proto/cosmos/feegrant.ts';
import { TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { HOUR, systemClock } from '../../src/core/time.ts';
import { type Options, planTx } from '../../src/core/tx/delivery/index.ts';
import * as m from '../../src/core/tx/messages/index.ts';
import { contractCall, paymentMessage } from '../../src/core/tx/messages/payment.ts';
import { signFor, signTx } from '../../src/core/tx/testing/sign.ts';
import { newCw20, storeCode } from '../support/cw20.ts';
import { quickChain } from '../support/ibc.ts';

/** The wallet's core with the built-in chain's own settings, and one account. */
async function walletOn(real: RealChain, { address, mnemonic }: Account, options?: Parameters<typeof clientOf>[1]) {
  const { pool, light } = clientOf(real, options);
  const client: ChainClient = createClient({ chain: builtIn(real.chainId), pool, light });
  const key = signerOf('secp256k1', privateKeyAt(await seedOf(mnemonic, ''), standardPath(118)));

  /** The outcome is as the program's own node tells it. */
  async function send(messages: p.Any[], options: Options = {}, memo = '') {
    const plan = await planTx(client, { address, publicKey: key.publicKey }, { messages, memo }, options, []);
    if (!plan.prepared) throw new Error(JSON.stringify(plan.problem));
    return land((await signTx(plan.prepared, address, key.sign)).tx);
  }
  async function land(tx: TxRaw) {
    const bytes = TxRaw.encode(tx);
    const { code, log, hash } = await pool.run((node) => node.broadcast('sync', bytes));
    if (code !== 0) throw new Error(log);
    const outcome = await real.waitForTx(toHex(hash));
    await client.read((state) => state.block(), { minHeight: outcome.height });
    return { ...outcome, hash, bytes };
  }
  const rewards = (height?: bigint) => client.read((state) => readAllRewards(state, address), { height });
  const coin = (amount: bigint) => ({ denom: real.denom, amount });
  const stake = (amount: bigint) => ({
    delegatorAddress: address,
    validatorAddress: real.validator.operatorAddress,
    amount: coin(amount),
  });
  const pay = (amount = 7n) =>
    p.pack(m.MsgSend, { fromAddress: address, toAddress: real.accounts[1].address, amount: [coin(amount)] });
  return { address, client, send, land, rewards, coin, stake, pay };
}
type Wallet = Awaited<ReturnType<typeof walletOn>>;

/** A second validator, with no node and too little stake to hold up a block. Gives its operator's address. */
async function addValidator(real: RealChain): Promise<string> {
  const account = await real.fundedAccount();
  const folder = temporaryFolder('validator');
  onTestFinished(folder.remove);
  const file = join(folder.path, 'validator.json');
  const pubkey = { '@type': '/cosmos.crypto.ed25519.PubKey', key: toBase64(ed25519.keygen().publicKey) };
  const commission = { 'commission-rate': '0.2', 'commission-max-rate': '0.2', 'commission-max-change-rate': '0.01' };
  const amount = `1000000${real.denom}`;
  writeFileSync(file, JSON.stringify({ pubkey, amount, moniker: 'Sirius', 'min-self-delegation': '1', ...commission }));
  await real.tx(account, ['staking', 'create-validator', file]);
  return encodeAddress(`${real.prefix}valoper`, decodeAddress(account.address).bytes);
}

/** The first send of a new multisig, signed by two of its three members. */
async function sendAsMultisig(real: RealChain, { client, send, land, address: funder, coin }: Wallet) {
  const keys = [1, 2, 3].map((byte) => signerOf('secp256k1', new Uint8Array(32).fill(byte)));
  const multisig = { threshold: 2, members: keys.map(({ publicKey }) => publicKey) };
  const address = encodeAddress(real.prefix, multisigAddressBytes(multisig));
  await send([paymentMessage(funder, address, coin(1_000_000n))]);
  const messages = [paymentMessage(address, funder, coin(7n))];
  const { prepared, problem } = await planTx(client, { address, multisig }, { messages, memo: '' }, {}, []);
  if (!prepared) throw new Error(JSON.stringify(problem));
  let signing = { tx: prepared.tx, signers: prepared.signers };
  for (const key of keys.slice(0, 2))
    signing = await signFor(client.chain, signing, { ...key, address, mode: 'amino' });
  return land(signing.tx);
}

describe('gaiad, with its market price above every listed tier', () => {
  let real: RealChain;
  let wallet: Wallet;
  beforeAll(async () => {
    real = await startProgram('gaia', { gasPrice: '0.5', votingSeconds: 3600 });
    wallet = await walletOn(real, real.accounts[0]);
  });
  afterAll(() => Promise.all([wallet?.client.light.close(), real?.stop()]));

  test('a send lands at the lowest tier, where the highest listed price is refused', async () => {
    const { high } = builtIn(real.chainId).feeTokens[0];
    await expect(wallet.send([wallet.pay()], { gasPrice: high })).rejects.toThrow(/insufficient fee/);
    const { hash } = await wallet.send([wallet.pay()], { tier: 'low' });
    expect(await real.balances(real.accounts[1].address)).toEqual({ uatom: 1_000_000_007n });
    expect(await wallet.client.receipt(hash)).toMatchObject({
      value: { outcome: { code: 0 } },
      basis: { kind: 'proven' },
    });
  });

  test('no kind of transaction uses over 85% of its gas', { timeout: 300_000 }, async () => {
    const { address, coin, stake } = wallet;
    const other = real.accounts[1].address;
    const shares: Record<string, number> = {};
    async function run(name: string, ...messages: p.Any[]) {
      return measure(name, await wallet.send(messages));
    }
    function measure(name: string, outcome: Awaited<ReturnType<Wallet['send']>>) {
      expect(outcome.code, `${name}: ${outcome.log}`).toBe(0);
      shares[name] = Number((1000n * outcome.gasUsed) / outcome.gasWanted) / 10;
      return outcome;
    }
    const parties = { granter: address, grantee: other };
    const ballot = { proposalId: 1n, voter: address };
    const text = { title: 'A title', summary: 'A text', metadata: 'Text proposal' };
    const halves = [1, 3].map((option) => ({ option, weight: '0.5' }));
    const outputs = [other, real.validator.account.address].map((to) => ({ address: to, coins: [coin(1n)] }));
    const second = early(addValidator(real));
    const token = early(storeCode(real, 'cw20').then((code) => newCw20(real, code, 'GEM', { [address]: 100n })));
    const far = await quickChain(SECOND_CHAIN);
    onTestFinished(far.stop);
    const linked = early(linkChains(real, far));
    const grant = { authorization: p.pack(GenericAuthorization, { msg: m.MsgVote.typeUrl }) };

    await run('send', wallet.pay());
    await run('send to many', p.pack(m.MsgMultiSend, { inputs: [{ address, coins: [coin(2n)] }], outputs }));
    await run('stake', p.pack(m.MsgDelegate, stake(500_000_000n)));
    await run(
      'propose',
      p.pack(m.MsgSubmitProposal, { ...text, proposer: address, initialDeposit: [coin(5_000_000n)] }),
    );
    await run('deposit', p.pack(m.MsgDeposit, { proposalId: 1n, depositor: address, amount: [coin(5_000_000n)] }));
    await run('vote', p.pack(m.MsgVote, { ...ballot, option: 1 }));
    await run('split vote', p.pack(m.MsgVoteWeighted, { ...ballot, options: halves }));
    await run('restake', ...claimMessages(address, (await wallet.rewards()).value, true));
    await run('claim', p.pack(m.MsgWithdrawDelegatorReward, stake(0n)));
    const { height: creationHeight } = await run('unstake', p.pack(m.MsgUndelegate, stake(1_000_000n)));
    await run('cancel unstaking', p.pack(m.MsgCancelUnbondingDelegation, { ...stake(1_000_000n), creationHeight }));
    const move = { ...stake(100_000_000n), validatorSrcAddress: real.validator.operatorAddress };
    await run('move stake', p.pack(m.MsgBeginRedelegate, { ...move, validatorDstAddress: await second }));
    await run(
      'redirect rewards',
      p.pack(m.MsgSetWithdrawAddress, { delegatorAddress: address, withdrawAddress: other }),
    );
    await run('grant', p.pack(m.MsgGrant, { ...parties, grant }));
    await run('revoke', p.pack(m.MsgRevoke, { ...parties, msgTypeUrl: m.MsgVote.typeUrl }));
    await run('allow fees', p.pack(m.MsgGrantAllowance, { ...parties, allowance: p.pack(BasicAllowance, {}) }));
    await run('revoke fees', p.pack(m.MsgRevokeAllowance, parties));
    const { address: contract, execute } = await token;
    await run('send a CW20 token', paymentMessage(address, other, { denom: contractDenom(contract), amount: 7n }));
    await execute(real.accounts[0], { increase_allowance: { spender: other, amount: '5' } });
    await run(
      'revoke an allowance',
      contractCall(address, contract, { decrease_allowance: { spender: other, amount: '5' } }),
    );
    await real.tx(real.accounts[1], ['feegrant', 'grant', other, address]);
    measure('send on a fee grant', await wallet.send([wallet.pay()], { granter: other }));
    measure('send as a multisig', await sendAsMultisig(real, wallet));
    const transfer = {
      sourcePort: 'transfer',
      sourceChannel: (await linked).channels[0],
      token: coin(7n),
      sender: address,
      receiver: far.faucet.address,
      timeoutTimestamp: systemClock.now() + HOUR,
    };
    await run('send over IBC', p.pack(m.MsgTransfer, transfer));
    console.log('Percent of the gas limit used:', shares);
    expect(Object.entries(shares).filter(([, share]) => share > 85)).toEqual([]);
  });
});

describe('celestia-appd', () => {
  let stock: RealChain;
  let indexed: RealChain;
  beforeAll(async () => {
    [stock, indexed] = await Promise.all([
      startProgram('celestia'),
      startProgram('celestia', { settings: WITH_INDEX }),
    ]);
  });
  afterAll(() => Promise.all([stock?.stop(), indexed?.stop()]));

  async function open(real: RealChain, options?: Parameters<typeof clientOf>[1]) {
    const wallet = await walletOn(real, real.accounts[0], options);
    onTestFinished(() => wallet.client.light.close());
    return wallet;
  }

  test('rewards equal the node’s after a top-up and after a full unstake, and a claim collects them', async () => {
    const wallet = await open(stock);
    async function rewardsAt(height: bigint) {
      const { value, basis } = await wallet.rewards(height);
      expect(basis.kind).toBe('proven');
      const total = Object.fromEntries(value.total.map(({ denom, amount }) => [denom, amount]));
      expect(total).toEqual(await stock.rewards(wallet.address, height));
      return value;
    }
    await wallet.send([p.pack(m.MsgDelegate, wallet.stake(900_000_000n))]);
    await expect.poll(async () => (await wallet.rewards()).value.total.length, { timeout: 60_000 }).toBe(1);
    // In the block of a change nothing has accrued yet, so all that is owed then is parked.
    const topUp = await wallet.send([p.pack(m.MsgDelegate, wallet.stake(1n))]);
    expect((await rewardsAt(topUp.height)).total).toHaveLength(1);
    const unstake = await wallet.send([p.pack(m.MsgUndelegate, wallet.stake(900_000_001n))]);
    await rewardsAt(unstake.height - 1n);
    const left = await rewardsAt(unstake.height);
    expect(left.total).toHaveLength(1);
    const claim = await wallet.send(claimMessages(wallet.address, left, false));
    expect((await rewardsAt(claim.height)).total).toEqual([]);
  });

  test('a node with default settings shows the transaction by its shares, and its result is marked as a claim', async () => {
    const { client, send, pay } = await open(stock);
    const { hash, bytes, height } = await send([pay()]);
    expect(await client.receipt(hash)).toMatchObject({
      value: { tx: bytes, height, outcome: { code: 0 } },
      basis: { kind: 'reported' },
    });
    expect(await client.receipt(new Uint8Array(32))).toBeUndefined();
  });

  test('a node that keeps results proves a transaction of several rows, and an altered share is refused', async () => {
    const { client, address, send, pay } = await open(indexed);
    const { hash, height, gasUsed } = await send(Array.from({ length: 30 }, () => pay()));
    const proven = { basis: { kind: 'proven' } };
    expect(await client.receipt(hash)).toMatchObject({ ...proven, value: { outcome: { code: 0, gasUsed } } });
    expect(await client.receiptsAt(height)).toMatchObject({ ...proven, value: [{ hash }] });
    const history = createHistoryStore();
    await syncHistory(client, address, history);
    expect(history.entries()).toMatchObject([{ ...proven, hash: toHex(hash) }]);

    const altering: typeof fetch = async (...request) => {
      const reply = await fetch(...request);
      const text = (await reply.text()).replace(/("share_proof":\s*\{\s*"data":\s*\[\s*")([^"]+)/, (_, head, share) => {
        const bytes = fromBase64(share);
        return head + toBase64(bytes.with(100, bytes[100] ^ 1));
      });
      return new Response(text, { status: reply.status, headers: { 'content-type': 'application/json' } });
    };
    const deceived = await open(indexed, { fetch: altering });
    await expect(deceived.client.receipt(hash)).rejects.toMatchObject({ code: 'false-inclusion' });
  });
});
