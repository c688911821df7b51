import { afterAll, beforeAll, expect, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { linkChains, type Relayer } from '../../devnet/relayer.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain, transfer, voucherDenom } from '../support/ibc.ts';
import { walletWith } from '../support/wallet.ts';

// Two chains that were added by hand, so that no channel is pinned, joined by a channel with a long history.

const UPDATES = 50;

let home: PrivateChain;
let away: PrivateChain;
let falseAway: PrivateChain;
let real: Relayer;
let impostor: Relayer;
let atHome: Account;
let abroad: Account;
let page: Page;

beforeAll(async () => {
  [home, away, falseAway] = await Promise.all([quickChain(), quickChain(SECOND_CHAIN), quickChain(SECOND_CHAIN)]);
  atHome = await home.fundedAccount({ usxt: 100_000_000n, ufee: 7_000_000n });
  abroad = newAccount(away.prefix, atHome.mnemonic);
  real = await linkChains(home, away);
  async function lengthen(side: 'A' | 'B', followed: PrivateChain) {
    for (let count = 0; count < UPDATES; count++) {
      const { revisionHeight } = await real.link.updateClient(side);
      await followed.waitForHeight(revisionHeight + 2n);
    }
  }
  [impostor] = await Promise.all([
    linkChains(home, falseAway),
    away.fund(abroad.address),
    lengthen('A', home),
    lengthen('B', away),
  ]);
  await falseAway.stop();
  const chains = [{ facts: home, chain: { assets: [{ denom: 'usxt', symbol: 'SXT', decimals: 6 }] } }, { facts: away }];
  ({ page } = await walletWith(BROWSERS[0], { phrase: atHome.mnemonic, chains }));
});
afterAll(() => Promise.all([home, away, falseAway].map((chain) => chain?.stop())));

const channelsOf = ({ chainId }: PrivateChain) => page.call('channels.list', { chainId });

async function open(chain: PrivateChain, row: RegExp) {
  await page.go(`/chains/chain?chainId=${chain.chainId}`);
  await page.click('button', row);
}

async function examine(channel: string) {
  await open(home, /^Channels/);
  await page.click('button', 'Pin a channel');
  await page.fill('Channel', channel);
  await page.click('button', 'Check');
}

test('a token that arrives gets its name, after every header of both clients is checked', async () => {
  const heights = await home.cli.query('ibc', 'client', 'consensus-state-heights', real.link.endA.clientID);
  expect(heights.consensus_state_heights.length).toBeGreaterThan(UPDATES);
  await transfer(away, away.faucet, { channel: real.channels[1], to: atHome.address, coin: '12500000umer' });
  await real.link.relayAll();
  await home.waitForBlocks(1);
  await page.reload();
  await expect
    .poll(() => channelsOf(away))
    .toEqual([{ channel: real.channels[1], standing: 'checked', toName: 'Local SXT' }]);
  await page.go('/');
  await page.waitForText('MER 2 chains 1012.5');
});

test('it goes back, and is the token itself again', async () => {
  const { address } = away.newAccount();
  await page.go(`/send?chainId=${home.chainId}&denom=${voucherDenom(`transfer/${real.channels[0]}/umer`)}`);
  await page.waitForText('12.5 MER');
  await page.fill('Recipient', address);
  await page.fill('Amount', '10');
  await page.waitForText('Arrives as MER');
  await page.click('button', 'Review');
  await page.click('button', 'Confirm');
  await page.waitForText('On its way to Local MER');
  await real.link.relayAll();
  await page.waitForText('Delivered on Local MER');
  expect(await away.balances(address)).toEqual({ umer: 10_000_000n });
});

test('the channel stays usable where its history can no longer be checked, and can be pinned if forgotten', async () => {
  const trustNode = (url?: string) => page.call('nodes.trust', { chainId: away.chainId, url });
  const denom = voucherDenom(`transfer/${real.channels[0]}/umer`);
  const plan = () => page.call('ibc.plan', { chainId: home.chainId, toChainId: away.chainId, denom });
  await trustNode(away.nodes[0]);
  expect(await plan()).toMatchObject({ course: 'returns', farDenom: 'umer', trust: 'checked' });
  await open(home, /^Channels/);
  await page.click('button', `Forget ${real.channels[0]}`);
  await page.waitForText('No channel is pinned');
  await inspect(page, 'channels-empty');
  await page.go(`/send?chainId=${home.chainId}&denom=${denom}`);
  await page.fill('Recipient', abroad.address);
  await page.waitForText(/cannot check.*pin it/);
  await page.click('button', 'Pin a channel');
  await page.waitForText('No channel is pinned');

  await examine(real.channels[0]);
  await page.waitForText('It claims to lead to Local MER');
  expect(await page.isEnabled('button', 'Pin')).toBe(false);
  const unvouched = { chainId: home.chainId, channel: real.channels[0], vouched: false };
  await expect(page.call('channels.pin', unvouched)).rejects.toThrow('cannot check');
  await inspect(page, 'channels-doubt');
  await page.click('checkbox', 'A source that I trust names this channel');
  await page.click('button', 'Pin');
  await page.waitForText('Pinned by you');
  await inspect(page, 'channels');
  expect(await plan()).toMatchObject({ course: 'returns', trust: 'pinned' });
  await trustNode();
  await page.click('button', `Forget ${real.channels[0]}`);
  await page.waitForText('No channel is pinned');
});

test('a false channel cannot be pinned', async () => {
  const [channel] = impostor.channels;
  await examine(channel);
  await page.waitForText('claims to join Local MER, but');
  await expect(page.call('channels.pin', { chainId: home.chainId, channel, vouched: true })).rejects.toThrow(
    'claims to join',
  );
});

test('a token is named, and the chain is edited, but not against its node', async () => {
  await page.go(`/token?key=${encodeURIComponent(`${home.chainId} ufee`)}`);
  await page.click('button', 'Name it');
  await page.fill('Symbol', 'TOLL');
  await page.fill('Decimals', '3');
  await inspect(page, 'token-name');
  await page.click('button', 'Save');
  await page.waitForText('TOLL 3 decimals');
  await inspect(page, 'token-names');
  await page.go('/');
  await page.waitForText(/TOLL.* 7000/);

  await open(home, /^Edit chain/);
  await page.fill('Name', 'Renamed');
  await page.fill('Address prefix', 'osmo');
  await page.waitForText('Your addresses on this chain will change');
  await page.click('button', 'Save');
  await page.waitForText(`address prefix is ${home.prefix}, not osmo`);
  await inspect(page, 'chain-edit');
  await page.fill('Address prefix', home.prefix);
  await page.click('button', 'Save');
  await page.waitForText(/Renamed.*Switched on/s);
  await inspect(page, 'chain-added');
});
