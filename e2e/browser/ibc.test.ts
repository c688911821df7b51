import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { linkChains, type Relayer } from '../../devnet/relayer.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain, transfer, voucherDenom } from '../support/ibc.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect, inspectSheet } from './inspect/index.ts';

// Nothing here depends on the browser, and the chains are slow to join, so one browser is enough.
const [name] = BROWSERS;

/** No link is followed, and the last test shows that nothing else contacts it. */
const EXPLORER = 'https://explorer.example';
const linked = () => page.onElement('link', 'View on explorer.example', (link) => link.getAttribute('href'));

let home: PrivateChain;
let away: PrivateChain;
let falseAway: PrivateChain;
let real: Relayer;
let impostor: Relayer;
let atHome: Account;
let abroad: Account;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [home, away, falseAway] = await Promise.all([quickChain(), quickChain(SECOND_CHAIN), quickChain(SECOND_CHAIN)]);
  atHome = await home.fundedAccount({ usxt: 100_000_000n, ufee: 7_000_000n });
  abroad = newAccount(away.prefix, atHome.mnemonic);
  [real, impostor] = await Promise.all([
    linkChains(home, away),
    linkChains(home, falseAway),
    away.fund(abroad.address),
  ]);
  const [channel, counterpartyChannel] = real.channels;
  // Only one way is pinned, so that the other has to be checked.
  const chains = [
    { facts: home, chain: { explorer: { tx: `${EXPLORER}/tx/{}`, account: `${EXPLORER}/account/{}` } } },
    {
      facts: away,
      chain: { channels: [{ chainId: home.chainId, channel: counterpartyChannel, counterpartyChannel: channel }] },
    },
  ];
  ({ browser, page } = await walletWith(name, { phrase: atHome.mnemonic, chains }));
});

afterAll(() => Promise.all([home, away, falseAway].map((chain) => chain?.stop())));

const shownHash = async () => new URLSearchParams((await page.url()).split('?').at(-1)).get('hash');

async function pasteAddress(chain: PrivateChain, address: string) {
  await page.go(`/send?chainId=${chain.chainId}`);
  await page.paste('Recipient', ` ${address.toUpperCase()}\n`);
}

test('tokens go to the second chain over a checked channel, and are followed to their delivery', async () => {
  await page.go(`/send?chainId=${home.chainId}`);
  await page.fill('Amount', '12,5');
  await page.fill('Memo', '104729355');
  await page.paste('Recipient', away.newAccount().address);
  await page.waitForText(/An exchange may not see this memo.*Send to your own address on Local MER first/s);
  expect([await page.value('Amount'), await page.value('Memo')]).toEqual(['12,5', '104729355']);
  await page.click('checkbox', 'Send it this way');
  await page.click('button', 'Review');
  await page.waitForText('Read and tick the warning to go on');
  await inspect(page, 'ibc-form-memo');
  await page.click('button', 'Send to my own address');
  await page.waitForText('The memo “104729355” was taken out');
  expect([await page.value('Recipient'), await page.value('Memo')]).toEqual([abroad.address, '']);
  await page.waitForText(`Route Checked by Sextant (${real.channels[0]})`);
  await page.waitForText('Arrives as SXT');
  await inspect(page, 'ibc-form');
  await page.click('button', 'Review');
  await page.waitForText('Send 12.5 SXT to');
  await page.waitForText(/leads to Local MER/);
  await inspect(page, 'ibc-review');
  await page.click('button', 'Confirm');
  await page.waitForText(/On its way to Local MER.*in 2\d minutes.*Proven/s);
  await inspect(page, 'ibc-travelling');
  expect(await linked()).toBe(`${EXPLORER}/tx/${await shownHash()}`);

  await page.click('button', 'Done');
  await browser.stopBackground();
  await page.reload();
  expect(await page.waitForText(/12\.5 SXT On its way to Local MER/)).not.toContain('Unfinished send');
  await inspect(page, 'ibc-home');
  await real.link.relayAll();
  await page.click('button', /12\.5 SXT Delivered on Local MER/);
  await page.waitForText(/Delivered on Local MER Proven/);
  await inspect(page, 'ibc-delivered');
  expect((await away.balances(abroad.address))[voucherDenom(`transfer/${real.channels[1]}/usxt`)]).toBe(12_500_000n);
  await page.click('button', 'Back');
  await expect.poll(() => page.text()).not.toContain('To other chains');
});

test('all of the voucher goes back over the pinned channel, and is the token itself again', async () => {
  onTestFinished(real.start());
  const { address } = home.newAccount();
  await pasteAddress(home, address);
  await page.click('button', /^Token/);
  await page.waitForText(/SXT on Local MER 12\.5/);
  await inspect(page, 'send-tokens');
  await page.click('button', /^SXT on Local MER/);
  await page.waitForText('Transfer Local MER to Local SXT Arrives as SXT Route The usual one');
  // Cosmos Hub has such addresses too.
  expect(await page.value('Its chain')).toBe(home.chainId);
  await page.click('button', 'Max');
  await expect.poll(() => page.value('Amount')).toBe('12.5');
  await page.fill('Memo', 'rent');
  await page.click('checkbox', /^This recipient takes/);
  await page.click('button', 'Review');
  await page.waitForText('Send 12.5 SXT to');
  await page.click('button', 'Back');
  await page.click('checkbox', /^This recipient takes/);
  await expect.poll(() => page.value('Amount')).toBe('12.5');
  await page.click('button', 'Review');
  await page.click('button', 'Confirm');
  await page.waitForText(/Delivered on Local SXT Proven/);
  expect(await home.balances(address)).toEqual({ usxt: 12_500_000n });
  expect((await away.cli.query('tx', await shownHash())).tx.body).toMatchObject({
    memo: 'rent',
    messages: [{ memo: 'rent' }],
  });
  expect(Object.keys(await away.balances(abroad.address))).toEqual(['umer']);
});

test('a transfer that times out shows its refund', async () => {
  const hash = await transfer(home, atHome, {
    channel: real.channels[0],
    to: abroad.address,
    coin: '7000000ufee',
    seconds: 2,
  });
  await page.go(`/ibc/transfer?chainId=${home.chainId}&hash=${hash}`);
  await page.waitForText(/Did not reach Local MER in time.*Proven.*Refund on its way/s);
  expect((await home.balances(atHome.address)).ufee).toBeUndefined();
  onTestFinished(real.start());
  await page.waitForText(/Refunded The sender has the tokens back.*Proven/s);
  await inspect(page, 'ibc-refunded');
  expect((await home.balances(atHome.address)).ufee).toBe(7_000_000n);
});

test('a channel that only claims the other chain is refused, and its tokens get no name', async () => {
  const [channel, farChannel] = impostor.channels;
  await page.go(`/send?chainId=${home.chainId}`);
  await page.click('button', 'Choose from the address book');
  await page.waitForText('On other chains');
  await inspect(page, 'send-recipients-abroad');
  await page.click('button', /^Account 1 on Local MER/);
  expect(await page.value('Recipient')).toBe(abroad.address);
  await page.fill('Amount', '1');
  await page.click('button', 'Advanced');
  await page.fill('Channel', channel);
  await page.waitForText(/This cannot be sent.*claims to join Local MER, but/s);
  expect(await page.isEnabled('button', 'Review')).toBe(false);
  await inspect(page, 'ibc-refused');

  await transfer(falseAway, falseAway.faucet, { channel: farChannel, to: atHome.address, coin: '5000000umer' });
  await impostor.link.relayAll();
  await page.go('/');
  await page.click('button', '1 unknown token');
  await page.waitForText(`Unknown token From an unknown channel (${channel}). It calls itself umer`);
  await inspect(page, 'ibc-unknown-token');
  await page.click('button', 'Activity');
  await page.waitForText('Sent to another chain');
  await inspect(page, 'activity-two-chains');
  await page.click('button', 'Staking');
  await inspectSheet(page, /^Chain:/, 'chain-switcher');
});

test('Receive switches chains, and links to an explorer where there is one', async () => {
  await page.go(`/receive?chainId=${home.chainId}`);
  expect(await linked()).toBe(`${EXPLORER}/account/${atHome.address}`);
  await inspect(page, 'receive-explorer');
  await page.click('button', /^Chain:/);
  await page.click('button', 'Local MER');
  expect((await page.waitForText('Account 1 on Local MER')).replaceAll(' ', '')).toContain(abroad.address);
  expect(await page.count('link')).toBe(0);
});

test('a chain that is switched off is asked for, and not contacted', async () => {
  await pasteAddress(home, newAccount('osmo').address);
  await page.waitForText('Osmosis is switched off');
  await inspect(page, 'ibc-switched-off');
  const hosts = (await browser.backgroundRequests())
    .filter((url) => /^(http|ws)/.test(url))
    .map((url) => new URL(url).hostname);
  expect([...new Set(hosts)]).toEqual(['127.0.0.1']);
});
