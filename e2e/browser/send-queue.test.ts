import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import type { Call } from '../../devnet/liar/behaviour.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { fromBase64 } from '../../src/core/bytes.ts';
import { Tx, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgSend } from '../../src/core/tx/messages/index.ts';
import type { Browser, Page } from '../support/browser.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { PASSWORD, walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const SENDS = 50;
const BEFORE_THE_CLI = 20;
const PATIENTLY = { timeout: 150_000, interval: 500 };

let chain: PrivateChain;
let owner: Account;
let browser: Browser;
let page: Page;
let proxies: Awaited<ReturnType<typeof startProxy>>[] = [];

/** The nodes take a transaction from this sequence up and then lose it, as a node that restarts would. */
let losingFrom = 0;
let claimedSequence: number | undefined;
/** Every signed transaction that has left the wallet, and the node that was last offered one. */
const offered = new Map<string, Uint8Array>();
let lastNode = 0;

function answer(node: number, call: Call): Promise<unknown> {
  if (!call.method.startsWith('broadcast')) return askNode(chain.nodes[node] as string, call);
  const bytes = fromBase64(call.params.tx);
  const sequence = Tx.decode(bytes).authInfo.signerInfos[0]?.sequence ?? 0n;
  offered.set(call.params.tx, bytes);
  lastNode = node;
  const reply = { code: 0, codespace: '', log: '', data: '', hash: '00'.repeat(32) };
  if (claimedSequence !== undefined) {
    const log = `account sequence mismatch, expected ${claimedSequence}, got ${sequence}: incorrect account sequence`;
    return Promise.resolve({ ...reply, code: 32, codespace: 'sdk', log });
  }
  return sequence >= losingFrom ? Promise.resolve(reply) : askNode(chain.nodes[node] as string, call);
}

beforeAll(async () => {
  // The first validator makes blocks alone, so either of the wallet's two nodes can be killed.
  chain = await privateDevnet({ validators: [10n ** 12n, 10n ** 6n, 10n ** 6n] });
  owner = chain.accounts[0] as Account;
  proxies = await Promise.all(
    [1, 2].map((node) =>
      startProxy('', { conduct: { answer: (call) => answer(node, call) }, latencyMs: 0, requests: [] }),
    ),
  );
  const nodes = proxies.map(({ url }, index) => ({ url, operator: `Operator ${index}`, weight: 1 }));
  ({ browser, page } = await walletWith('chromium', {
    phrase: owner.mnemonic,
    chains: [{ facts: chain, chain: { nodes } }],
  }));
});

afterAll(async () => {
  await Promise.all(proxies.map(({ stop }) => stop()));
  await chain?.stop();
});

test(`of ${SENDS} sends queued at once, each lands once, through a stopped worker, a killed node and the CLI`, {
  timeout: 420_000,
}, async () => {
  const { chainId } = chain;
  const to = chain.newAccount().address;
  const stages = async () =>
    (await page.call('send.list', { chainId, address: owner.address })).map(({ progress }) => progress.stage);
  const succeeded = async () => (await stages()).filter((stage) => stage === 'succeeded').length;

  // Each amount is a bit of its own, so the total shows which have landed.
  const reviews = [];
  for (let index = 0; index < SENDS; index++) {
    // A node's false "expected N" must lead to no other signature.
    claimedSequence = index < 2 ? 999 : undefined;
    const amount = [{ denom: 'agold', amount: 1n << BigInt(index) }];
    const messages = [p.pack(MsgSend, { fromAddress: owner.address, toAddress: to, amount })];
    const id = await page.call('send.begin', { chainId, title: 'Review', messages });
    const { prepared, problem } = await page.call('send.plan', { id, options: { timeoutHeight: 5000n } });
    if (!prepared) throw new Error(problem.message);
    const reviewed = { ...prepared.tx, accountNumber: prepared.signers[0].accountNumber };
    expect(await page.call('send.confirm', { id, reviewed })).toMatchObject({ sequence: BigInt(index) });
    reviews.push(reviewed);
  }
  expect((await stages()).filter((stage) => ['signed', 'sent'].includes(stage))).toHaveLength(SENDS);

  losingFrom = BEFORE_THE_CLI;
  await chain.stopNode(lastNode);
  await browser.stopBackground();
  await expect.poll(succeeded, PATIENTLY).toBe(BEFORE_THE_CLI);

  await chain.tx(owner, ['bank', 'send', owner.address, to, '1usxt']);
  // The rest go on after the browser restarts, with the wallet locked and none of its pages open.
  await browser.restart();
  losingFrom = Number.POSITIVE_INFINITY;
  const sequence = async () => (await chain.cli.query('auth', 'account-info', owner.address)).info.sequence;
  await expect.poll(sequence, { ...PATIENTLY, interval: 2000 }).toBe(`${SENDS}`);
  page = await browser.openWallet('/');
  await page.call('keyring.unlock', { password: PASSWORD });
  await expect.poll(succeeded, PATIENTLY).toBe(SENDS - 1);
  await expect.poll(async () => (await stages())[BEFORE_THE_CLI], PATIENTLY).toBe('dead');

  // So far the wallet has signed once for each, and exactly what was reviewed.
  const signed = [...offered.values()].map((bytes) => TxRaw.decode(bytes));
  expect(signed.map(({ bodyBytes, authInfoBytes }) => ({ bodyBytes, authInfoBytes }))).toEqual(
    reviews.map(({ bodyBytes, authInfoBytes }) => ({ bodyBytes, authInfoBytes })),
  );
  expect((await chain.balances(to)).agold).toBe(2n ** BigInt(SENDS) - 1n - 2n ** BigInt(BEFORE_THE_CLI));

  // The one that the CLI displaced is put before the user, who sends it again.
  await page.waitForText('Not carried out');
  await inspect(page, 'send-queue-home');
  await page.click('button', /Not carried out/);
  await page.waitForText('Another transaction from this account took its place. It moved nothing');
  await inspect(page, 'send-replaced');
  await page.click('button', 'Send again');
  await page.click('button', 'Confirm');
  await page.waitForText('Proven to have succeeded');

  expect(await chain.balances(to)).toEqual({ agold: 2n ** BigInt(SENDS) - 1n, usxt: 1n });
  expect(await sequence()).toBe(`${SENDS + 1}`);
  expect(offered.size).toBe(SENDS + 1);
});
