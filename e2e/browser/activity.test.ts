import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { allHits, withIndex } from '../../devnet/liar/tx-index.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgDelegate, MsgSend, MsgUndelegate, MsgWithdrawDelegatorReward } from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect, inspectSheet } from './inspect/index.ts';

const MEMO = '=cmd() https://claim.example';
const usxt = (amount: bigint) => ({ denom: 'usxt', amount });
let ours: Account;
let theirs: Account;
let browser: Browser;
let page: Page;
/** The hash that the wallet's only node leaves out of its searches. */
let withheld: string | undefined;
let isDown = false;
/** Searches are not answered before this. */
let held: Promise<void> | undefined;
let proxy: Awaited<ReturnType<typeof startProxy>>;

const pay = (from: Account, to: Account, amount: bigint, memo = '') =>
  devnet.submit(from, [p.pack(MsgSend, { fromAddress: from.address, toAddress: to.address, amount: [usxt(amount)] })], {
    memo,
  });
const rows = (): Promise<string[]> =>
  page.evaluate(() =>
    // biome-ignore lint/performance/useDomNodeTextContent: lines that are drawn apart must be read apart
    [...document.querySelectorAll<HTMLElement>('.activity-row')].map((row) => row.innerText.replace(/\s+/g, ' ')),
  );

async function choose(filter: string | RegExp, option: string | RegExp) {
  await page.click('button', filter);
  await page.click('button', option);
}

async function exported(button = 'Export CSV') {
  const { name, bytes } = await browser.download(() => page.click('button', button));
  return { name, lines: bytes.toString().trim().split('\r\n') };
}

const setDay = (label: string, day: string) =>
  page.onElement(
    'field',
    label,
    (field, value) => Object.assign(field, { value }).dispatchEvent(new Event('input', { bubbles: true })),
    day,
  );

beforeAll(async () => {
  [ours, theirs] = await Promise.all([devnet.fundedAccount(), devnet.fundedAccount()]);
  const stake = { delegatorAddress: ours.address, validatorAddress: devnet.validators[0].operatorAddress };
  const ask = (call) => askNode(devnet.nodes[0], call);
  const answer = withIndex(ask, async (query) => {
    await held;
    return (await allHits(ask, query)).filter(({ hash }) => hash !== withheld?.toUpperCase());
  });
  const conduct = { answer, screen: () => (isDown ? (response) => response.writeHead(500).end() : undefined) };
  proxy = await startProxy('', { conduct, latencyMs: 0, requests: [] });
  const acting = async () => {
    await pay(ours, theirs, 12_500_000n);
    await devnet.submit(ours, [p.pack(MsgDelegate, { ...stake, amount: usxt(900_000_000n) })]);
    await devnet.submit(ours, [p.pack(MsgWithdrawDelegatorReward, stake)]);
    await devnet.submit(ours, [p.pack(MsgUndelegate, { ...stake, amount: usxt(250_000_000n) })]);
  };
  const receiving = async () => {
    await devnet.fund(ours.address, { ufee: 3_000_000n });
    await pay(theirs, ours, 1n, MEMO);
    withheld = (await pay(theirs, ours, 7_654_321n)).hash;
  };
  const chains = [
    { facts: { ...devnet, nodes: [proxy.url] }, chain: { explorer: { tx: 'https://explorer.example/tx/{}' } } },
  ];
  [{ browser, page }] = await Promise.all([
    walletWith(BROWSERS[0], { phrase: ours.mnemonic, chains }),
    acting(),
    receiving(),
  ]);
  await page.call('contacts.save', { name: 'Landlord', address: theirs.address, memo: '' });
  await devnet.waitForBlocks(2);
});
afterAll(() => proxy.stop());

describe('with one payment withheld by the node', () => {
  test('the screen states exactly that amount', async () => {
    await page.click('button', 'Activity');
    const text = await page.waitForText('does not add up');
    expect(text).toContain('7.654321 SXT is unexplained: the balance is that much higher than the entries give.');
    expect(text.match(/unexplained/g)).toHaveLength(1);
    await inspect(page, 'activity-unexplained');
    await inspectSheet(page, 'Details', 'activity-sums');
  });

  test('so do both files', async () => {
    await page.click('button', 'Export');
    await inspect(page, 'activity-export');
    const { name, lines } = await exported();
    expect(name).toBe('sextant-tax.csv');
    expect(lines.filter((line) => line.includes(',unexplained,'))).toEqual([expect.stringMatching(/,7\.654321,SXT$/)]);
    await page.waitForText('Saved, but it does not add up');
    await page.click('radio', 'Plain list');
    expect((await exported()).lines.join()).toContain('Unexplained: 7.654321 SXT more in the balance');
    await page.press('Escape');
  });

  test('it adds up once a node gives it', async () => {
    withheld = undefined;
    await page.click('button', 'Ask every node');
    expect(await page.waitForText('Adds up to what you hold')).toContain('+7.654321 SXT');
  });
});

test('a row gives the action, its own amount and the other party, and only a reward on the side is not proven', async () => {
  const { moniker } = devnet.validators[0];
  const time = '\\d+:\\d+( [AP]M)?';
  expect(await rows()).toEqual(
    expect.arrayContaining(
      [
        `Unstaked 250 SXT From ${moniker} ${time}`,
        `Claimed rewards \\+0\\.\\d+ SXT From ${moniker} ${time}`,
        `Staked 900 SXT With ${moniker} ${time}`,
        `Sent −12\\.5 SXT To Landlord ${time}`,
        `Received \\+7\\.654321 SXT From Landlord ${time}`,
      ].map((row) => expect.stringMatching(new RegExp(`^${row}$`))),
    ),
  );
  expect(await page.text()).not.toContain('0.000001 SXT');
  await inspect(page, 'activity');
  await page.click('button', /^Unstake/);
  expect((await page.waitForText('Reward of')).split('Unstaked 250 SXT from')[1]).toMatch(
    /^(?:(?!Not proven).)*Reward of .* Not proven/,
  );
  await inspect(page, 'activity-unstake');
  await page.press('Escape');
});

test('an entry tells its proof, and links to the explorer, but a stranger’s memo is no link', async () => {
  await page.click('button', '1 tiny or unknown payment');
  await page.click('button', /\+0\.000001 SXT/);
  expect(await page.waitForText(MEMO)).toMatch(/Succeeded[\s\S]*Proven in block/);
  expect(await page.count('link')).toBe(1);
  expect(await page.onElement('link', 'View on explorer.example', (link) => link.href)).toMatch(/\/tx\/[0-9A-F]{64}$/);
  await inspect(page, 'activity-entry');
  await page.press('Escape');
});

test('it filters by kind, token and account, and a token’s page opens it filtered', async () => {
  await choose('Kind', 'Staking');
  await expect.poll(rows).toEqual([expect.stringMatching(/^Unstake/), expect.stringMatching(/^Stake/)]);
  await choose(/^Kind/, 'Rewards');
  await expect.poll(rows).toContainEqual(expect.stringMatching(/^Unstaked \+0\.\d+ SXT .* Not proven$/));
  await choose('Token', 'SXT');
  await choose(/^Kind/, 'Swaps');
  await page.waitForText('Nothing matches');
  await inspect(page, 'activity-no-match');
  await page.click('button', 'Home');
  await page.click('button', /^FEE/);
  await page.click('button', 'See its activity');
  await expect.poll(rows).toEqual([expect.stringMatching(/^Received \+3 FEE/)]);

  await page.call('keyring.add', { source: { kind: 'phrase', phrase: theirs.mnemonic }, name: 'Shop' });
  await page.go('/activity');
  await expect.poll(rows).toContainEqual(expect.stringMatching(/^Received \+12\.5 SXT From Account 1/));
  await choose(/^Account: ?Shop/, 'All accounts');
  await expect.poll(rows).toContainEqual(expect.stringMatching(/−12\.5 SXT To Shop .* · Account 1$/));
  await page.waitForText('Adds up to what you hold');
  await inspect(page, 'activity-all-accounts');
});

test('the tax file covers all accounts in a range of days, and the plain list keeps a memo inert', async () => {
  await page.click('button', 'Export');
  await setDay('First day', '2001-02-03');
  await setDay('Last day', '2001-02-02');
  await page.click('button', 'Export CSV');
  await page.waitForText('The last day is before the first.');
  await setDay('Last day', '2001-02-03');
  const early = await exported();
  expect(early.name).toBe('sextant-tax-from-2001-02-03-to-2001-02-03.csv');
  expect(early.lines.slice(1).filter((line) => !line.includes(',adds-up,'))).toEqual([]);

  await setDay('Last day', new Date().toISOString().slice(0, 10));
  const payments = (await exported()).lines.filter((line) => line.includes(',12.5,SXT,'));
  expect([ours, theirs].map(({ address }) => payments.filter((line) => line.includes(`,${address},`)).length)).toEqual([
    1, 1,
  ]);
  await page.waitForText('The entries add up');
  await inspect(page, 'activity-exported');

  await page.click('radio', 'Plain list');
  await page.select('Account', 'Account 1');
  const { name, lines } = await exported();
  expect(name).toBe(`${ours.address}.csv`);
  expect(lines.join()).toContain(`"'${MEMO}"`);
});

test('an export can be stopped, and a file that is saved anyway says that it is incomplete', async () => {
  let release: () => void;
  held = new Promise((resolve) => {
    release = resolve;
  });
  await page.click('radio', 'For tax');
  await page.click('button', 'Export CSV');
  await page.waitForText('Reading the histories: 0 of 2 done');
  await inspect(page, 'activity-exporting');
  await page.click('button', 'Stop');
  await page.waitForText('Stopped. No file was saved');
  release();

  isDown = true;
  await page.click('button', 'Export CSV');
  await page.waitForText('Not everything could be read');
  expect((await exported('Save anyway')).lines.filter((line) => line.includes('did not finish'))).toHaveLength(2);
  await page.press('Escape');
});

test('with the node gone and the background restarted, the history is still there', async () => {
  await browser.stopBackground();
  await page.go('/activity');
  await page.reload();
  expect(await page.waitForText('The history could not be updated')).toContain('+12.5 SXT');
  await inspect(page, 'activity-offline');
});
