import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { inventChains } from '../../bench/invented-chains.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { fromHex } from '../../src/core/bytes.ts';
import { MINUTE, systemClock } from '../../src/core/time.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

// A test can set neither the browser's clock nor a real chain's, so these chains have headers of their own.

let page: Page;
let invent: Awaited<ReturnType<typeof inventChains>>;

beforeAll(async () => {
  const account = await devnet.fundedAccount({ usxt: 42_000_000n });
  invent = await inventChains(devnet.nodes[0], (await devnet.height()) - 1n);
  ({ page } = await walletWith(BROWSERS[0], { phrase: account.mnemonic, chains: [] }));
});

async function addChain(id: string, now: () => bigint) {
  const script = { conduct: invent(id, now), latencyMs: 0, requests: [] };
  const proxies = await Promise.all([1, 2, 3].map(() => startProxy('', script)));
  onTestFinished(async () => {
    await page.call('chains.remove', { chainId: id });
    await Promise.all(proxies.map((proxy) => proxy.stop()));
  });
  const nodes = proxies.map(({ url }) => url);
  const { signed_header } = await askNode(nodes[0], { method: 'commit', params: { height: '40' } });
  const checkpoint = { height: 40n, hash: fromHex(signed_header.commit.block_id.hash) };
  await page.call('chains.add', { chain: walletChain({ ...devnet, nodes }, { id }), checkpoint });
}

test('a stopped chain shows its last provable figure, with its age', async () => {
  const stoppedAt = systemClock.now() - 30n * MINUTE;
  await addChain('stopped-1', () => stoppedAt);
  const text = await page.waitForText(/42 SXT\s+Last proven 3\d minutes ago.*the last figures that can be proven/s);
  expect(text).not.toContain('clock is about');
  await inspect(page, 'home-stopped');
});

test('a clock that is eight minutes fast is named, and the figure is current', async () => {
  await addChain('earlier-1', () => systemClock.now() - 8n * MINUTE);
  await page.waitForText(/42 SXT\s+Proven (just now|\d+ seconds ago).*clock is about 8 minutes fast/s);
  await inspect(page, 'home-clock');
});
