import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { sendFromHome } from '../../scripts/browsers/send-from-home.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { builtInChains } from '../../src/core/chains/built-in.ts';
import { formatAmount, nodeAt } from '../../src/core/chains/index.ts';
import { BROWSERS, launch, type Page } from '../support/browser.ts';
import { prepareBrowsers } from '../support/browser-setup.ts';

let injective: RealChain;
let sender: Account;
let recipient: Account;
let page: Page;

/** As Injective's own command line has it. */
async function held({ address }: Account): Promise<bigint> {
  const { balance } = await injective.query<{ balance: { amount: string } }>('bank', 'balance', address, 'inj');
  return BigInt(balance.amount);
}

beforeAll(async () => {
  [injective] = await Promise.all([startProgram('injective', { chainId: 'injective-777' }), prepareBrowsers()]);
  [sender, recipient] = injective.accounts as [Account, Account];
  page = await (await launch(BROWSERS[0] ?? 'chromium')).openWallet('/');
  await page.call('keyring.create', {
    password: 'correct horse battery',
    source: { kind: 'phrase', phrase: sender.mnemonic },
  });

  // All but its name and its nodes is the built-in Injective, so this also tries the list's keys, decimals and prices.
  const builtIn = builtInChains().find(({ id }) => id === 'injective-1') ?? expect.unreachable();
  const local = { id: injective.chainId, name: 'Local Injective', nodes: injective.nodes.map(nodeAt), channels: [] };
  await addLocalChain(page, { ...builtIn, ...local }, injective);
});

afterAll(() => injective?.stop());

test('the phrase gives Injective’s own address, and its balance is proven', async () => {
  await page.go(`/receive?chainId=${injective.chainId}`);
  await expect.poll(async () => (await page.text()).replace(/\s/g, '')).toContain(sender.address);
  await page.go('/');
  await page.waitForText(/1000 INJ\s+Proven/);
});

test.each([
  { mode: 'direct', onChain: 'SIGN_MODE_DIRECT' },
  { mode: 'amino', onChain: 'SIGN_MODE_LEGACY_AMINO_JSON' },
])('a send signed in $mode mode is proven to have succeeded, and so is what is left', async ({ mode, onChain }) => {
  const before = await held(recipient);
  const hash = await sendFromHome(page, {
    to: recipient.address,
    amount: '1.000000000000000001',
    async inReview() {
      await page.click('button', 'Advanced');
      await page.select('Sign mode', mode);
      await page.click('button', 'Apply');
    },
  });

  expect(await injective.query('tx', hash)).toMatchObject({
    code: 0,
    tx: { auth_info: { signer_infos: [{ mode_info: { single: { mode: onChain } } }] } },
  });
  expect((await held(recipient)) - before).toBe(10n ** 18n + 1n);
  await page.go('/');
  const left = await held(sender);
  // Home shows six decimals, so the other twelve are checked in the reading behind it.
  await page.waitForText(new RegExp(`${formatAmount(left, 18).replace(/(?<=\.\d{6}).*/, '')}… INJ\\s+Proven`));
  expect(await page.call('balances.view', { chainId: injective.chainId, address: sender.address })).toMatchObject({
    last: { value: { coins: [{ denom: 'inj', amount: left }] }, basis: { kind: 'proven' } },
  });
});
