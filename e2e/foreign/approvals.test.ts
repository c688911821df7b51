import { fromBase64, toBase64 } from '@cosmjs/encoding';
import { TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import type { Account } from '../../devnet/facts.ts';
import { LOOPBACK, reservePorts } from '../../devnet/ports.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { rpc } from '../../devnet/rpc.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { decodeAddress, encodeAddress } from '../../src/core/chains/index.ts';
import type * as p from '../../src/core/proto/index.ts';
import { execute, forward, MAX_UINT128, transfer } from '../../src/core/tx/calls/testing/requests.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { type Cw20, instantiate, newCw20, storeCode } from '../support/cw20.ts';
import { askToSign, begin, consent, windowCloses, windowSaying } from '../support/dapp.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain } from '../support/ibc.ts';
import { askAmino, directDocOf, squeezed, type Terms, txPartsOf } from '../support/requests.ts';
import { walletWith } from '../support/wallet.ts';

// What the approval window says, beside what the real gaiad then does. It is the middle one of three chains.

const AMINO_MODE = 127;
const addressOf = (seed: number, prefix: string) => encodeAddress(prefix, new Uint8Array(20).fill(seed));
const FRIEND = addressOf(200, 'cosmos');

let hub: RealChain;
let first: PrivateChain;
let last: PrivateChain;
let ports: Awaited<ReturnType<typeof reservePorts>>;
let site: Site;
let browser: Browser;
let wallet: Page;
let page: Page;
let me: Account;
let listed: Cw20;
let unlisted: Cw20;
let vault: string;
let linked: Promise<{ out: string; onward: string }>;
const stopRelayers: (() => Promise<void>)[] = [];

const localChain = (name: string, mnemonics: string[]) =>
  quickChain({
    ...{ chainId: `${name}-1`, prefix: name, mnemonics },
    tokens: [{ denom: `u${name}`, symbol: name.toUpperCase(), decimals: 6, gasPrice: '0.01' }],
  });

async function link(): Promise<{ out: string; onward: string }> {
  const relayers = await Promise.all([linkChains(first, hub), linkChains(hub, last)]);
  stopRelayers.push(...relayers.map((relayer) => relayer.start()));
  return { out: relayers[0].channels[0], onward: relayers[1].channels[0] };
}

beforeAll(async () => {
  // The relayer simulates by a path that a node has only while its gRPC server is on.
  ports = await reservePorts(1);
  const settings = { app: { 'grpc.enable': true, 'grpc.address': `${LOOPBACK}:${ports.first}` } };
  [hub, site] = await Promise.all([
    startProgram('gaia', { chainId: 'hub-1', settings }),
    serveFiles({ '/': '<!doctype html><title>App</title>App' }),
  ]);
  me = hub.accounts[0];
  [first, last] = await Promise.all([localChain('first', [me.mnemonic]), localChain('last', [me.mnemonic])]);
  linked = link();
  const code = await storeCode(hub, 'cw20');
  listed = await newCw20(hub, code, 'WINE', { [me.address]: 100_000_000n });
  unlisted = await newCw20(hub, code, 'BEER', { [me.address]: 100_000_000n });
  const parties = { verifier: me.address, beneficiary: me.address };
  vault = await instantiate(hub, await storeCode(hub, 'hackatom'), parties, '--amount', '7000000uatom');
  await linked;

  const assets = [...walletChain(hub).assets, { denom: `cw20:${listed.address}`, symbol: 'WINE', decimals: 6 }];
  const chains = [{ facts: hub, chain: { assets } }, { facts: first }, { facts: last }];
  ({ browser, page: wallet } = await walletWith(BROWSERS[0], { phrase: me.mnemonic, chains }));
  await wallet.go('/sites');
  page = await browser.open(site.url);
  const enabled = await begin(page, (ids) => sextant.enable(ids), [hub.chainId, first.chainId]);
  await consent(wallet);
  await enabled();
  await windowCloses(browser);
});
afterAll(async () => {
  await Promise.all(stopRelayers.map((stop) => stop()));
  await Promise.all([site?.close(), hub?.stop(), first?.stop(), last?.stop()]);
  await ports?.release();
});

async function termsOn(chain: RealChain | PrivateChain): Promise<Terms> {
  const account = chain.accounts[0] as Account;
  const { info } =
    'validator' in chain
      ? await chain.query('auth', 'account-info', account.address)
      : await (await fetch(`${chain.rest}/cosmos/auth/v1beta1/account_info/${account.address}`)).json();
  const fee = { amount: [{ denom: chain.denom, amount: '10000' }], gas: '500000' };
  return {
    chainId: chain.chainId,
    account,
    accountNumber: info.account_number ?? '0',
    sequence: info.sequence ?? '0',
    fee,
  };
}

/** Waits for the window to say all of `said`, and approves it. */
async function approve(said: string[], { ticks = 0, picture = '' }): Promise<void> {
  const window = await windowSaying(browser, 'Reject');
  const missing = async () =>
    window.text().then((text) => said.filter((each) => !squeezed(text).includes(squeezed(each))));
  await expect.poll(missing).toEqual([]);
  expect(await window.count('checkbox')).toBe(ticks);
  if (picture) await inspect(window, picture);
  if (ticks) await window.click('checkbox', /I understand/);
  await window.click('button', 'Approve');
  await windowCloses(browser);
}

async function broadcast(
  chain: RealChain | PrivateChain,
  parts: Omit<TxRaw, 'signatures'>,
  signature = '',
): Promise<void> {
  const tx = toBase64(TxRaw.encode({ ...parts, signatures: [fromBase64(signature)] }).finish());
  const { code, log, hash } = await rpc<{ code: number; log: string; hash: string }>(
    chain.nodes[0],
    'broadcast_tx_sync',
    { tx },
  );
  expect(code, log).toBe(0);
  expect(await chain.waitForTx(hash)).toMatchObject({ code: 0 });
}

async function run(chain: RealChain | PrivateChain, message: p.Any, said: string[], options = {}): Promise<void> {
  const terms = await termsOn(chain);
  const outcome = await askToSign(page, directDocOf(terms, [message]));
  await approve(said, options);
  await broadcast(chain, txPartsOf(terms, [message]), (await outcome()).value?.signature);
}

test('a listed CW20 token moves as the window says', async () => {
  const call = { transfer: { recipient: FRIEND, amount: '12500000' } };
  await run(hub, execute(me.address, listed.address, call), [
    `Send 12.5 WINE to New address ${FRIEND}`,
    'Now 100 After 87.5',
  ]);
  expect([await listed.balanceOf(me.address), await listed.balanceOf(FRIEND)]).toEqual([87_500_000n, 12_500_000n]);
});

test('any other is only asked, under the name that it gives itself, and a node previews it', async () => {
  const call = { transfer: { recipient: FRIEND, amount: '3000000' } };
  const preview = `A node’s preview Not proven “BEER” (cw20:${unlisted.address}) −3`;
  await run(hub, execute(me.address, unlisted.address, call), [
    'Asks the contract to send 3 “BEER” Unknown token',
    preview,
  ]);
  expect([await unlisted.balanceOf(me.address), await unlisted.balanceOf(FRIEND)]).toEqual([97_000_000n, 3_000_000n]);
});

test('an unlimited allowance needs a tick though the node sees nothing move, and its holder then takes all', async () => {
  const thief = hub.accounts[1];
  const call = { increase_allowance: { spender: thief.address, amount: MAX_UINT128 } };
  const said = [
    `${thief.address} will be able to spend all of this account’s “BEER”`,
    'The node reports no tokens moving',
    'More may leave than the fee',
  ];
  await run(hub, execute(me.address, unlisted.address, call), said, { ticks: 1 });
  const amount = `${await unlisted.balanceOf(me.address)}`;
  await unlisted.execute(thief, { transfer_from: { owner: me.address, recipient: thief.address, amount } });
  expect(await unlisted.balanceOf(me.address)).toBe(0n);
});

test('the preview of a call that Sextant cannot read equals what the call then pays', async () => {
  const before = (await hub.balances(me.address)).uatom;
  const said = ['Asks the contract to run release', 'A node’s preview Not proven ATOM (uatom) +7 ATOM One node’s word'];
  await run(hub, execute(me.address, vault, { release: {} }), said, { picture: 'request-preview' });
  expect((await hub.balances(me.address)).uatom - before).toBe(7_000_000n - 10_000n);
});

test('a 64-bit number in an amino call reaches the contract with every digit', async () => {
  const terms = await termsOn(hub);
  const msg = {
    increase_allowance: { amount: '5000000', expires: { at_height: 1893456000785341000 }, spender: FRIEND },
  };
  const value = { sender: me.address, contract: listed.address, msg, funds: [] };
  const outcome = await askAmino(page, terms, [{ type: 'wasm/MsgExecuteContract', value }]);
  await approve(['spend 5 WINE more, until block 1893456000785341000'], { ticks: 1 });
  const parts = txPartsOf(terms, [execute(me.address, listed.address, msg)], AMINO_MODE);
  await broadcast(hub, parts, (await outcome()).value);
  const question = JSON.stringify({ allowance: { owner: me.address, spender: FRIEND } });
  const printed = await hub.run([
    'query',
    'wasm',
    'contract-state',
    'smart',
    listed.address,
    question,
    '--node',
    hub.nodes[0],
    '--output',
    'json',
  ]);
  expect(printed).toContain('"allowance":"5000000","expires":{"at_height":1893456000785341000}');
});

test.each([
  { who: 'a stranger', ticks: 1, millions: 25n },
  { who: 'the user', ticks: 0, millions: 4n },
])('a forward ends with $who on the chain that the window names', async ({ ticks, millions }) => {
  const { out, onward } = await linked;
  const sender = (first.accounts[0] as Account).address;
  const payee = ticks ? addressOf(66, 'last') : encodeAddress('last', decodeAddress(sender).bytes);
  const amount = millions * 1_000_000n;
  const message = transfer(sender, me.address, { denom: 'ufirst', amount }, forward(payee, onward), out);
  const said = [
    `Send ${millions} FIRST through another chain to`,
    `on Local LAST ${payee}`,
    `${onward} of Local ATOM leads to Local LAST`,
  ];
  await run(first, message, said, { ticks });

  const vouchers = (coins: Record<string, bigint>) =>
    Object.entries(coins).flatMap(([denom, held]) => (denom.startsWith('ibc/') ? held : []));
  await expect.poll(async () => vouchers(await last.balances(payee))).toEqual([amount]);
  expect(vouchers(await hub.balances(me.address))).toEqual([]);
});
