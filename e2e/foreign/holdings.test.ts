// A Keplr user's first minutes: three accounts on five chains, found, added up, priced and claimed.

import { makeCosmoshubPath } from '@cosmjs/amino';
import { DirectSecp256k1HdWallet } from '@cosmjs/proto-signing';
import { SigningStargateClient } from '@cosmjs/stargate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import { drive } from '../../devnet/driver.ts';
import type { Token } from '../../devnet/facts.ts';
import { startDevnet } from '../../devnet/launch.ts';
import { localPrices, setPrices } from '../../devnet/prices.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, launch, type Page } from '../support/browser.ts';
import { QUICK, transfer, voucherDenom } from '../support/ibc.ts';

const SYMBOLS = ['SXT', 'MER', 'ARC', 'BOW', 'KEEL'];
const GOLD = { denom: 'agold', symbol: 'GOLD', decimals: 18 };
const VOUCHER = voucherDenom('transfer/channel-0/usxt');
/** The third comes after a gap. */
const INDEXES = [0, 1, 4];
/** For each account: the chain's place, what is paid in, and how much of that is staked and then unstaked. */
const PLAN = [
  [
    [0, 900n, 500n, 120n],
    [1, 70n, 40n, 0n],
    [2, 15n, 0n, 0n],
  ],
  [
    [0, 310n, 300n, 0n],
    [3, 64n, 60n, 0n],
  ],
  [
    [4, 27n, 20n, 5n],
    [1, 8n, 0n, 0n],
  ],
] as const;
/** In dollars. KEEL has none. */
const PRICES = { SXT: '2.5', MER: '0.4', ARC: '11', BOW: '0.03', GOLD: '1900' };
const WHOLE = 1_000_000n;

const { mnemonic } = newAccount('cosmos');
let chains: Awaited<ReturnType<typeof startChain>>[] = [];
let page: Page;
let clicks = 0;

/** Without inflation, rewards change only with a transaction, so two readings at different heights can be compared. */
async function startChain(symbol: string) {
  const name = symbol.toLowerCase();
  const main: Token = { denom: `u${name}`, symbol, decimals: 6, gasPrice: '0.01' };
  const devnet = await startDevnet({
    ...(SYMBOLS.indexOf(symbol) < 2 && QUICK),
    validators: [1000n * WHOLE],
    chainId: `${name}-1`,
    prefix: name,
    tokens: symbol === 'ARC' ? [main, GOLD] : [main],
    editGenesis({ app_state: { mint } }) {
      Object.assign(mint.params, { inflation_min: '0', inflation_max: '0' });
    },
  });
  const signer = await DirectSecp256k1HdWallet.fromMnemonic(mnemonic, {
    prefix: name,
    hdPaths: INDEXES.map(makeCosmoshubPath),
  });
  return { ...drive(devnet), signer, addresses: (await signer.getAccounts()).map(({ address }) => address) };
}

async function fill(chain: (typeof chains)[number], place: number) {
  const { denom, validators, faucet } = chain;
  const validatorAddress = validators[0].operatorAddress;
  const client = await SigningStargateClient.connectWithSigner(chain.nodes[0], chain.signer, {
    broadcastPollIntervalMs: 300,
  });
  for (const [at, delegatorAddress] of chain.addresses.entries()) {
    const [, paid, staked, unstaked] = PLAN[at].find(([on]) => on === place) ?? [];
    if (paid) await chain.fund(delegatorAddress, { [denom]: paid * WHOLE });
    const messages = Object.entries({ MsgDelegate: staked, MsgUndelegate: unstaked })
      .filter(([, amount]) => amount)
      .map(([type, amount]) => ({
        typeUrl: `/cosmos.staking.v1beta1.${type}`,
        value: { delegatorAddress, validatorAddress, amount: { denom, amount: `${amount * WHOLE}` } },
      }));
    const fee = { gas: '600000', amount: [{ denom, amount: '6000' }] };
    if (staked) expect((await client.signAndBroadcast(delegatorAddress, messages, fee)).code).toBe(0);
  }
  await chain.tx(faucet, ['distribution', 'fund-validator-rewards-pool', validatorAddress, `${100n * WHOLE}${denom}`]);
}

beforeAll(async () => {
  chains = await Promise.all(SYMBOLS.map(startChain));
  const [first, second, third] = chains;
  const [relayer] = await Promise.all([linkChains(first, second), ...chains.map(fill)]);
  await transfer(first, first.accounts[0], { channel: 'channel-0', to: second.addresses[2], coin: '33000000usxt' });
  await relayer.link.relayAll();
  await third.fund(third.addresses[1], { agold: 1_234_567_890_123_456_789n });
  await setPrices(first, PRICES);
  await Promise.all(chains.map((chain) => chain.waitForBlocks(3)));
  page = await (await launch(BROWSERS[0])).openWallet('/welcome');
});
afterAll(() => Promise.all(chains.map((chain) => chain.stop())));

/** By the chains' own command lines: the total of each token, by its origin, and each reward that waits. */
async function byCommandLine() {
  const [totals, rewards]: [Record<string, bigint>, bigint[]] = [{}, []];
  for (const chain of chains) {
    const add = (denom: string, amount: string | bigint) => {
      const key = denom === VOUCHER ? 'sxt-1 usxt' : `${chain.chainId} ${denom}`;
      totals[key] = (totals[key] ?? 0n) + BigInt(amount);
    };
    for (const address of chain.addresses) {
      const [balances, staked, leaving, earned] = await Promise.all([
        chain.balances(address),
        chain.cli.query('staking', 'delegations', address),
        chain.cli.query('staking', 'unbonding-delegations', address),
        chain.cli.query('distribution', 'rewards', address),
      ]);
      for (const [denom, amount] of Object.entries(balances)) add(denom, amount);
      for (const { balance } of staked.delegation_responses ?? []) add(chain.denom, balance.amount);
      for (const { balance } of (leaving.unbonding_responses ?? []).flatMap(({ entries }) => entries))
        add(chain.denom, balance);
      for (const text of earned.total ?? []) {
        rewards.push(BigInt(text.split('.')[0]));
        add(chain.denom, rewards.at(-1));
      }
    }
  }
  return { totals, rewards };
}

/** Each row's first amount in base units, from its exact figure. */
async function onHome() {
  const rows = await page.evaluate(() =>
    [...document.querySelectorAll<HTMLElement>('li[data-token]')].map((row) => {
      const amount = row.querySelector<HTMLElement>('.amount');
      return [row.dataset.token, amount?.title || amount?.textContent || ''];
    }),
  );
  const inBaseUnits = ([key, text]: string[]) => {
    const [whole, fraction = ''] = text.replace(/[^\d.]/g, '').split('.');
    return [key, BigInt(whole + fraction.padEnd(key.endsWith(GOLD.denom) ? 18 : 6, '0'))];
  };
  return Object.fromEntries(rows.map(inBaseUnits));
}

const click: Page['click'] = (role, name) => {
  clicks++;
  return page.click(role, name);
};

test('after an import, four clicks find every holding, and Home’s figures are the command lines’', async () => {
  for (const [place, chain] of chains.entries()) {
    const other = place < 2 && chains[1 - place].chainId;
    const channels = other ? [{ chainId: other, channel: 'channel-0', counterpartyChannel: 'channel-0' }] : [];
    await addLocalChain(page, walletChain(chain, { channels }), chain);
    await page.call('chains.switch', { chainId: chain.chainId, enabled: false });
  }
  await page.click('button', 'I already have a wallet');
  await page.paste('Word 1', mnemonic);
  await page.click('button', 'Continue');
  for (const label of ['Password', 'Repeat password']) await page.fill(label, 'correct horse battery');
  await page.click('button', 'Import wallet');
  await page.waitForText('Choose your chains');
  await inspect(page, 'welcome-chains-imported');

  clicks = 0;
  await click('button', /^Find my funds/);
  await click('checkbox', /other built-in chains/);
  await inspect(page, 'find-consent');
  await click('button', 'Look on 5 chains');
  await page.waitForText('Looked on 5 chains.');
  expect(await page.count('switch')).toBe(8);
  expect(await page.call('chains.enabled')).toEqual([]);
  await inspect(page, 'find-results');
  await click('button', 'Add to wallet');
  expect(clicks).toBeLessThanOrEqual(4);

  await page.waitForText('Added to your wallet');
  const accounts = await page.call('keyring.accounts', { chainId: 'sxt-1' });
  expect(accounts.map(({ address }) => address)).toEqual(chains[0].addresses);
  const { totals } = await byCommandLine();
  expect(Object.keys(totals)).toHaveLength(6);
  await expect.poll(onHome).toEqual(totals);
  await page.waitForText('3 accounts on 5 chains');
  await inspect(page, 'home-five-chains');
  await page.click('button', /^Switch account/);
  await page.waitForText(new RegExp(`${chains[0].addresses[2].slice(-6)} 0 SXT`));
  await inspect(page, 'switcher-balances');
  await page.press('Escape');
});

test('the net worth is the sum of those figures at the chain’s prices', async () => {
  await page.call('prices.setLocal', localPrices(chains));
  await page.click('button', 'Show net worth');
  await page.click('button', 'Turn on prices');
  const { totals } = await byCommandLine();
  let inCents = 0n;
  for (const { chainId, tokens } of chains) {
    for (const { denom, symbol, decimals } of tokens) {
      const cents = BigInt(Math.round(Number(PRICES[symbol] ?? 0) * 100));
      inCents += totals[`${chainId} ${denom}`] * cents * 10n ** BigInt(18 - decimals);
    }
  }
  const dollars = `${inCents / 10n ** 18n}`.replace(/..$/, '.$&');
  await expect.poll(async () => (await page.text()).replace(/\s/g, '')).toContain(`$${dollars}`);
  await inspect(page, 'home-net-worth');
});

test('at most three clicks claim everything, and the totals fall by no more than the fees', async () => {
  const before = await byCommandLine();
  expect(before.rewards.filter((reward) => reward > WHOLE)).toHaveLength(5);
  clicks = 0;
  await click('button', 'Claim');
  await page.waitForText('5 transactions on 4 chains');
  await inspect(page, 'claim-five-chains');
  await click('button', 'Confirm');
  await expect.poll(async () => (await page.text()).match(/Claimed/g)?.length).toBe(5);
  await click('button', 'Done');
  expect(clicks).toBeLessThanOrEqual(3);

  await Promise.all(chains.map((chain) => chain.waitForBlocks(3)));
  const { totals, rewards } = await byCommandLine();
  // The claims' own fees are paid out as new rewards.
  expect(rewards.filter((reward) => reward > WHOLE / 100n)).toEqual([]);
  for (const [key, total] of Object.entries(totals)) {
    expect(before.totals[key] - total, key).toBeGreaterThanOrEqual(0n);
    expect(before.totals[key] - total, key).toBeLessThan(WHOLE / 50n);
  }
  await expect.poll(onHome).toEqual(totals);
});
