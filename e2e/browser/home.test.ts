import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

let account: Account;
let node: Liar;
let page: Page;

beforeAll(async () => {
  [account, node] = await Promise.all([
    devnet.fundedAccount({
      usxt: 1_234_567_890n,
      ufee: 25_000_000n,
      agold: 10n ** 18n + 1n,
      'factory/local/usilver': 77n,
    }),
    startLiar(devnet),
  ]);
  const { assets } = walletChain(devnet);
  const chain = {
    nodes: [{ url: node.url, operator: 'Proxy', weight: 1 }],
    assets: assets.filter(({ denom }) => !denom.includes('silver')),
  };
  ({ page } = await walletWith(BROWSERS[0], { phrase: account.mnemonic, chains: [{ facts: devnet, chain }] }));
});
afterAll(() => node.stop());

test('home shows every balance, and folds an unknown denom away', async () => {
  const text = await page.waitForText('1234.56789 SXT');
  expect(text).toMatch(/GOLD\s+1\.000000…/);
  expect(await page.evaluate(() => document.querySelector('.amount[title]').title)).toBe('1.000000000000000001');
  expect(text).not.toContain('usilver');
  await inspect(page, 'home');
  await page.click('button', '1 unknown token');
  await page.waitForText(/factory\/local\/usilver\s+77/);
});

test('one click shows the block, the signers, the root and the node', async () => {
  await page.click('button', /^Proven/);
  const text = await page.waitForText('How Sextant knows');
  const height = BigInt(/Block\s+([\d ]+)/.exec(text)[1].replaceAll(' ', ''));
  expect(height).toBeGreaterThanOrEqual(BigInt(devnet.trust.height));
  expect(height).toBeLessThanOrEqual(await devnet.height());
  expect(text).toMatch(/Signed by (At least 75|100)% of voting power/);
  expect(text).toContain('Pinned by you');
  expect(text).toContain(new URL(node.url).host);
  await inspect(page, 'home-proof');
  await page.press('Escape');
  await expect.poll(() => page.count('dialog')).toBe(0);
});

test('receive shows the whole address, and its QR code', async () => {
  await page.click('button', 'Receive');
  await page.waitForText(account.address);
  expect(await page.evaluate(() => document.querySelector('.qr path').getAttribute('d').length)).toBeGreaterThan(1000);
  await inspect(page, 'receive');
  await page.click('button', 'Back');
});

test('a payment shows up by itself', async () => {
  await devnet.fund(account.address, { usxt: 10n });
  await page.waitForText('1234.5679 SXT');
});

test("a second chain's trouble does not hold up the first", async () => {
  const dead = await startLiar(devnet, 'dead');
  const nodes = [{ url: dead.url, operator: 'Nobody', weight: 1 }];
  await page.call('chains.add', { chain: walletChain(devnet, { id: 'silent-1', name: 'Silent', nodes }) });
  await page.reload();
  const text = await page.waitForText('The totals leave out Silent');
  expect(text).toMatch(/1234\.5679 SXT Proven .*Partial: 1 of 2 chains/);
  await inspect(page, 'home-two-chains');
  await page.click('button', 'See why');
  await page.waitForText(/Silent Could not be read Local SXT Proven/);
  await inspect(page, 'home-chains');
  await page.click('button', /^Silent/);
  await page.waitForText(/Nothing could be proven.*Try again/);
  await page.call('chains.remove', { chainId: 'silent-1' });
  await dead.stop();
});

test('with no node left, the last proven figure stays, with its age and a way on', async () => {
  await node.behave('dead');
  await page.reload();
  const text = await page.waitForText('could not be updated');
  expect(text).toMatch(/1234\.5679 SXT\s+Proven (just now|\d+ seconds ago)/);
  await inspect(page, 'home-offline');
  // Pressed while the node is still dead: once it is back, the screen's own refresh may take the button away first.
  const asksAgain = await page.onElement('button', 'Try again', async (button) => {
    if (button.ariaDisabled) return undefined;
    const changed = new Promise((resolve) => new MutationObserver(resolve).observe(button, { attributes: true }));
    button.click();
    await changed;
    return button.ariaDisabled;
  });
  expect(asksAgain).toBe('true');
  await node.behave('honest');
  await expect.poll(() => page.text()).not.toContain('could not be updated');
});

test('an account that holds nothing shows a proven zero', async () => {
  await page.call('keyring.add', { source: { kind: 'phrase', phrase: devnet.newAccount().mnemonic } });
  expect(await page.waitForText('Nothing here yet')).toMatch(/\b0 SXT\s+Proven/);
  await inspect(page, 'home-empty');
});
