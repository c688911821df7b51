import { beforeAll, onTestFinished, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { privateDevnet } from '../support/devnet.ts';
import { useBuiltInChain } from '../support/tasks.ts';
import { walletWith } from '../support/wallet.ts';

// Screens that only some profiles have. The local chain stands in for each, under its ID, prefix and denom.

const { mnemonic: phrase } = newAccount('cosmos');
let page: Page;

beforeAll(async () => {
  ({ page } = await walletWith(BROWSERS[0], { phrase, chains: [] }));
});

async function standIn(chainId: string, prefix: string, denom: string) {
  const token = { denom, symbol: 'TOKEN', decimals: 6, gasPrice: '0.001' };
  const chain = await privateDevnet({ chainId, prefix, tokens: [token], validators: 1, mnemonics: [phrase] });
  onTestFinished(async () => {
    await page.call('chains.switch', { chainId, enabled: false });
    await chain.stop();
  });
  await useBuiltInChain(page, chain);
  return chain;
}

test('on Lum, Home finds the funds at the address that Keplr shows', async () => {
  await standIn('lum-network-1', 'lum', 'ulum');
  await page.go('/');
  await page.waitForText(/tokens at another address/);
  await inspect(page, 'other-address');
  await page.click('button', 'Use that address');
  await page.waitForText(/10.000 LUM\s+Proven/);
});

test('Noble has no staking or voting', async () => {
  await standIn('noble-1', 'noble', 'uusdc');
  await page.go('/vote');
  await page.waitForText('No voting here');
  await page.go('/stake');
  await page.waitForText('No staking here');
  await inspect(page, 'no-staking');
});

test('on AtomOne, a send with ATONE alone leads to making PHOTON', async () => {
  const { chainId, faucet } = await standIn('atomone-1', 'atone', 'uatone');
  await page.go(`/send?chainId=${chainId}&denom=uatone`);
  await page.fill('Recipient', faucet.address);
  await page.fill('Amount', '1');
  await page.click('button', 'Review');
  await page.waitForText('takes its fees in PHOTON');
  await inspect(page, 'photon-offer');
  await page.click('button', 'Get PHOTON');
  await page.waitForText('The chain burns ATONE');
  await inspect(page, 'photon');
});
