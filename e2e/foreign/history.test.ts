import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { broadcastAll, signPayments } from '../../devnet/payments.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { privateDevnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';

const chainWith = (pause: string) =>
  privateDevnet({ validators: 1, settings: () => ({ comet: { 'consensus.timeout_commit': pause } }) });

const amountsOn = async (page: Page) =>
  [...(await page.text()).matchAll(/Received \+(\d+) SXT/g)].map(([, amount]) => Number(amount));
const downFrom = (count: number) => Array.from({ length: count }, (_, at) => count - at);

test('an account that is imported 6,000 blocks after its transactions shows them all', {
  timeout: 900_000,
}, async (context) => {
  const chain = await chainWith('1ms');
  context.onTestFinished(chain.stop);
  const owner = chain.newAccount();
  await broadcastAll(chain, await signPayments(chain, chain.accounts[0], owner.address, 60), 7);
  const { height: last } = await chain.tx(owner, [
    'bank',
    'send',
    owner.address,
    chain.accounts[0].address,
    '2500000usxt',
  ]);
  await expect.poll(() => chain.height(), { timeout: 800_000, interval: 1000 }).toBeGreaterThan(last + 6000n);

  // From here on the chain keeps an ordinary pace, and leaves the processor to the browser.
  await chain.stopNode(0);
  const config = join(chain.folder, 'node0/config/config.toml');
  writeFileSync(config, readFileSync(config, 'utf8').replace('"1ms"', '"1s"'));
  await chain.startNode(0);
  const height = Number(await chain.height());
  const { block_metas } = await chain.rpc('blockchain', { minHeight: `${height}`, maxHeight: `${height}` });
  await chain.waitForBlocks(2);
  const facts = { ...chain, trust: { height, hash: block_metas[0].block_id.hash } };
  const { page } = await walletWith(BROWSERS[0], { phrase: owner.mnemonic, chains: [{ facts }] });
  await page.click('button', 'Activity');
  await page.waitForText('Adds up to what you hold');
  await page.click('button', 'Show older');
  await expect.poll(() => amountsOn(page)).toEqual(downFrom(60));
  const text = await page.waitForText('−2.5 SXT');
  expect(text.match(/Not proven/g)).toHaveLength(61);
  expect(text).not.toContain('estimated');
  await page.click('button', /^Sent/);
  await page.waitForText('Its block is too old to check');
  await inspect(page, 'activity-too-old');
});

test('fifty payments in one block all appear in a list that is already open', async (context) => {
  const chain = await chainWith('4s');
  context.onTestFinished(chain.stop);
  const owner = chain.newAccount();
  const [payments, { page }] = await Promise.all([
    signPayments(chain, chain.accounts[0], owner.address, 50),
    walletWith(BROWSERS.at(-1), { phrase: owner.mnemonic, chains: [{ facts: chain }] }),
  ]);
  await page.click('button', 'Activity');
  await page.waitForText('No transactions found');
  await inspect(page, 'activity-empty');

  await chain.waitForBlocks(1);
  const included = await Promise.all((await broadcastAll(chain, payments)).map(chain.waitForTx));
  expect(new Set(included.map(({ height }) => height)).size).toBe(1);
  await expect.poll(() => amountsOn(page)).toEqual(downFrom(50));
  expect(await page.waitForText('Adds up to what you hold')).not.toMatch(/Not proven|not yet/);
});
