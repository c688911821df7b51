import { setTimeout as sleep } from 'node:timers/promises';
import { DirectSecp256k1HdWallet } from '@cosmjs/proto-signing';
import { GasPrice, SigningStargateClient } from '@cosmjs/stargate';
import type { Conduct } from '../devnet/liar/behaviour.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import type { Page } from '../scripts/browsers/page.ts';
import { sendFromHome } from '../scripts/browsers/send-from-home.ts';
import { type BenchChain, USUAL_DENOMS } from './chain.ts';
import { inventChains } from './invented-chains.ts';
import type { Traffic } from './network.ts';
import { median, type Row } from './row.ts';
import type { Stage } from './stage.ts';

const NODES = 6;
const TARGET = { idle: 12, send: 25, chains: 100 };
const CHAINS = { all: 30, dead: 3 };
const MINUTE_MS = 60_000;
/** By then Home's pauses have their full length. */
const SETTLED_MS = 35_000;
const SENDS = 3;
/** Nobody confirms in the block in which the review appeared. */
const REVIEW_MS = 1500;

const DEAD: Conduct = { respond: (response) => void response.destroy() };

/** Such as "2 commit, 6 status", by the first call of each request. */
function profileOf({ requests }: Traffic): string {
  const counts = new Map<string, number>();
  for (const [first] of requests) counts.set(first ?? '', (counts.get(first ?? '') ?? 0) + 1);
  return [...counts].map(([method, count]) => `${count} ${method}`).join(', ');
}

async function withHome(stage: Stage, measure: (page: Page, chain: BenchChain) => Promise<Row>): Promise<Row[]> {
  const chain = await stage.chain();
  const { page, close } = await stage.drivenWallet('chromium', chain.network.urlsOf(NODES));
  try {
    return [await measure(page, chain)];
  } finally {
    await close();
  }
}

async function openHome(page: Page): Promise<void> {
  await page.go('/');
  await page.reload();
  await page.waitForText(/SXT\s+Proven/);
}

const unprovenReadCost = async ({ network, timeUnprovenRead }: BenchChain): Promise<number> =>
  (await network.record(timeUnprovenRead)).requests.length;

export const idleRows = (stage: Stage): Promise<Row[]> =>
  withHome(stage, async (page, chain) => {
    const unproven = await unprovenReadCost(chain);
    await openHome(page);
    await sleep(SETTLED_MS);
    const traffic = await chain.network.record(() => sleep(MINUTE_MS));
    if (!traffic.methods.includes('abci_query')) throw new Error('Home read nothing.');
    await page.waitForText(/SXT\s+Proven/);
    const count = traffic.requests.length;
    return {
      work: `Requests in a minute of an idle Home, with ${NODES} nodes and ${USUAL_DENOMS} balances`,
      baseline: `CosmJS's unproven read, every 30 s: ${2 * unproven}`,
      result: `${count} (${profileOf(traffic)})`,
      target: `at most ${TARGET.idle}`,
      holds: count <= TARGET.idle,
    };
  });

async function unprovenSendCost({ devnet, network }: BenchChain): Promise<number> {
  const { mnemonic, address } = await devnet.fundedAccount();
  const signer = await DirectSecp256k1HdWallet.fromMnemonic(mnemonic);
  const gasPrice = GasPrice.fromString(`0.025${devnet.denom}`);
  const client = await SigningStargateClient.connectWithSigner(network.urls[0], signer, { gasPrice });
  const coins = [{ denom: devnet.denom, amount: '1' }];
  const { requests } = await network.record(() => client.sendTokens(address, devnet.faucet.address, coins, 2));
  client.disconnect();
  return requests.length;
}

export async function sendRows(stage: Stage): Promise<Row[]> {
  const chain = await stage.chain();
  const { devnet, network } = chain;
  const unproven = await unprovenSendCost(chain);
  // An account of its own, since other rows know the usual one's balance.
  const { mnemonic } = await devnet.fundedAccount();
  const { page, close } = await stage.drivenWallet('chromium', network.urlsOf(NODES), mnemonic);
  const sends: Traffic[] = [];
  try {
    while (sends.length < SENDS) {
      await openHome(page);
      await devnet.waitForBlocks(2);
      const payment = { to: devnet.newAccount().address, amount: '1', inReview: () => sleep(REVIEW_MS) };
      sends.push(await network.record(() => sendFromHome(page, payment)));
    }
  } finally {
    await close();
  }
  const counts = sends.map(({ requests }) => requests.length);
  const count = median(counts);
  return [
    {
      work: `Requests of a send, from Home to its proven result, with ${NODES} nodes`,
      baseline: `CosmJS's unproven \`sendTokens\`: ${unproven}`,
      result: `${count}, the median of ${counts.join(', ')} (${profileOf(sends[counts.indexOf(count)] as Traffic)})`,
      target: `at most ${TARGET.send}`,
      holds: count <= TARGET.send,
    },
  ];
}

export const chainsRows = (stage: Stage): Promise<Row[]> =>
  withHome(stage, async (page, chain) => {
    const { devnet, network } = chain;
    const unproven = await unprovenReadCost(chain);
    const invent = await inventChains(devnet.nodes[0] as string, (await devnet.height()) - 2n);
    for (let index = 1; index < CHAINS.all; index++) {
      const id = `invented-${index}`;
      const nodes = await network.addNodes(NODES, index % (CHAINS.all / CHAINS.dead) === 8 ? DEAD : invent(id));
      const name = `Other ${String(index).padStart(2, '0')}`;
      await page.call('chains.add', { chain: walletChain({ ...devnet, nodes }, { id, name }) });
    }
    const whole = new RegExp(`SXT Proven [^:]*Partial: ${CHAINS.all - CHAINS.dead} of ${CHAINS.all} chains`);
    const allRead = (): Promise<unknown> => page.waitForText(whole, { timeout: 5 * MINUTE_MS });
    const opening = await network.record(() => openHome(page).then(allRead));
    // Until a minute has passed, a chain's turn costs less than it will from then on.
    await sleep(MINUTE_MS);
    const traffic = await network.record(() => sleep(MINUTE_MS));
    await allRead();
    return {
      work: `Requests in a minute of Home with ${CHAINS.all} chains of ${NODES} nodes, ${CHAINS.dead} of them dead`,
      baseline: `CosmJS's unproven read of each, once: ${CHAINS.all * unproven}`,
      result: `${traffic.requests.length} (${profileOf(traffic)}), after ${opening.requests.length} to find every root and balance`,
      target: `at most ${TARGET.chains}`,
      holds: traffic.requests.length <= TARGET.chains,
    };
  });
