import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Account, DevnetFacts } from '../../devnet/facts.ts';
import type { Genesis } from '../../devnet/genesis.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { fromHex } from '../../src/core/bytes.ts';
import { displayAmount, encodeAddress } from '../../src/core/chains/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

// One chain of 200 validators. Polaris makes the blocks, and Altair is slashed and jailed in the first few.

const SXT = 1_000_000n;
const WINDOW = 10_000;
const [POLARIS, SIRIUS, ALTAIR] = [0, 1, 3];

function prepare(genesis: Genesis, { accounts: [, unlucky, whale], validators }: Omit<DevnetFacts, 'trust'>) {
  const { staking, slashing, bank, distribution } = genesis.app_state;
  const [pool] = bank.balances.at(-1).coins;
  const delegate = ({ address }: Account, index: number, amount: bigint) => {
    const validator = staking.validators[index];
    validator.tokens = `${BigInt(validator.tokens) + amount}`;
    validator.delegator_shares = validator.tokens;
    pool.amount = `${BigInt(pool.amount) + amount}`;
    staking.delegations.push({
      delegator_address: address,
      validator_address: validator.operator_address,
      shares: `${amount}`,
    });
  };
  delegate(unlucky, ALTAIR, 100n * SXT);
  delegate(unlucky, POLARIS, 40n * SXT);
  for (let index = 10; index < 60; index++) delegate(whale, index, BigInt(index) * SXT);

  distribution.delegator_withdraw_infos = [{ delegator_address: unlucky.address, withdraw_address: whale.address }];
  staking.validators[SIRIUS].description = {
    moniker: 'Sirius',
    details: '<b>Safe</b> \u202eevil',
    website: 'https://example.test',
  };
  slashing.params.signed_blocks_window = `${WINDOW}`;
  const address = encodeAddress('cosmosvalcons', fromHex(validators[ALTAIR].consensus.address));
  const record = { address, start_height: `${-WINDOW}`, missed_blocks_counter: `${WINDOW / 2}` };
  slashing.signing_infos = [{ address, validator_signing_info: { ...record, jailed_until: '1970-01-01T00:00:00Z' } }];
}

let chain: PrivateChain;
let node: Liar;
let page: Page;
let user: Account;

beforeAll(async () => {
  chain = await privateDevnet({ validators: 1, idleValidators: 199, editGenesis: prepare });
  node = await startLiar(chain);
  [user] = chain.accounts;
  const nodes = [{ url: node.url, operator: 'Proxy', weight: 1 }];
  ({ page } = await walletWith(BROWSERS[0], { phrase: user.mnemonic, chains: [{ facts: chain, chain: { nodes } }] }));
});
afterAll(() => Promise.all([node?.stop(), chain?.stop()]));

/** Confirms the review that is opening, and comes back to the staking tab once the outcome is proven. */
async function confirm(result = /Proven to have succeeded.*Validator (Polaris|Sirius)/) {
  await page.click('button', 'Confirm');
  await page.waitForText(result);
  await page.click('button', 'Done');
  expect(await page.url()).toMatch(/#\/stake$/);
}

async function enter(amount: string) {
  await page.fill('Amount', amount);
  await page.click('button', 'Review');
}

async function switchTo({ mnemonic: phrase }: Account) {
  await page.call('keyring.add', { source: { kind: 'phrase', phrase } });
  await page.go('/stake');
}

const operator = (index: number) => chain.validators[index].operatorAddress;

/** The user's stake by validator, according to the SDK's command line. */
async function staked(): Promise<Record<string, bigint>> {
  const { delegation_responses: all = [] } = await chain.cli.query('staking', 'delegations', user.address);
  return Object.fromEntries(
    all.map(({ delegation, balance }) => [delegation.validator_address, BigInt(balance.amount)]),
  );
}

const unbondings = async () =>
  (await chain.cli.query('staking', 'unbonding-delegations', user.address)).unbonding_responses ?? [];
const rowTitles = () =>
  page.evaluate(() => [...document.querySelectorAll('.row-title')].map((title) => title.textContent));

test('an account with no stake is told what staking means', async () => {
  await page.click('button', 'Staking');
  expect(await page.waitForText('Nothing is staked')).toMatch(/Staked 0 SXT Proven.*takes 21 days/);
  await inspect(page, 'staking-empty');
});

test('the list of 200 validators comes a page at a time, and can be sorted and searched', async () => {
  await page.click('button', 'Stake');
  await page.waitForText(/Missed blocks: \d+.*Show more of the 199/);
  expect([await page.value('Order'), (await rowTitles()).length]).toEqual(['shuffled', 30]);
  await inspect(page, 'staking-validators');

  await page.select('Order', 'largest');
  expect(await page.waitForText('Among the largest')).toMatch(
    /Polaris 99\.\d+% of all stake Missed blocks: \d+ Among the largest 5% commission Star 60/,
  );
  await page.fill('Search validators', 'altair');
  await page.click('button', 'Include inactive ones');
  await page.waitForText('Altair Jailed');
  await page.fill('Search validators', operator(POLARIS));
  await expect.poll(rowTitles).toEqual(['Polaris']);
});

test('stakes, after refusing more than the account has and keeping the amount across the review', async () => {
  await page.click('button', /^Polaris/);
  await page.waitForText('Slashes on record');
  await page.waitForText(/Estimated yield About [\d .]+% a year/);
  await page.click('button', 'Stake');
  await enter('10001');
  await page.waitForText(/more than the 10.000 SXT available/);
  await page.click('button', 'Max');
  expect(Number(await page.value('Amount'))).toBeGreaterThan(9999);
  await inspect(page, 'staking-amount');

  await enter('1 000,5');
  await page.waitForText('1000.5 SXT');
  await page.waitForText(/From your balance 1000\.5\d+ SXT/);
  await inspect(page, 'staking-review');
  await page.click('button', 'Back');
  expect(await page.value('Amount')).toBe('1 000,5');
  await page.click('button', 'Review');
  await confirm();
  await page.waitForText(/Staked 1000\.5 SXT Proven/);
  expect(await staked()).toEqual({ [operator(POLARIS)]: 1_000_500_000n });
});

test('unstakes, with the date that the tokens are free', async () => {
  await page.click('button', /^Polaris/);
  expect(await page.waitForText('Your stake')).toMatch(
    /If it goes offline 1% of the stake 10\.005 SXT of yours If it signs twice 5% of the stake 50\.025 SXT/,
  );
  await inspect(page, 'staking-validator');
  await page.click('button', 'Unstake');
  await enter('100');
  await confirm();
  const [{ entries }] = await unbondings();
  const date = await page.evaluate(
    (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium' }),
    entries[0].completion_time,
  );
  await page.waitForText(`Free on ${date} 100 SXT`);
  expect(entries).toMatchObject([{ balance: `${100n * SXT}` }]);
});

test('moves stake, and says why it cannot move on at once', async () => {
  await page.click('button', /^Polaris.*commission/);
  await page.click('button', 'Move');
  await page.fill('Search validators', 'sirius');
  await page.click('button', /^Sirius/);
  await page.click('button', 'In its own words');
  expect(await page.waitForText('<b>Safe</b>')).not.toContain('\u202e');
  await page.click('button', 'Move stake here');
  await inspect(page, 'staking-move');
  await enter('200');
  await confirm();
  await page.waitForText('To Sirius From Polaris 200 SXT');
  expect(await staked()).toEqual({ [operator(POLARIS)]: 700_500_000n, [operator(SIRIUS)]: 200n * SXT });
  await page.waitForText(/Rewards \d/);
  await inspect(page, 'staking');

  await page.click('button', /^Sirius/);
  await page.click('button', 'Move');
  await page.waitForText('lets none move on from it yet');
  await page.click('button', 'Back');
});

test('cancels a part of the unstaking, and then the rest', async () => {
  const leaving = async () => BigInt((await unbondings())[0].entries[0].balance);
  const whole = await leaving();
  await page.click('button', /Free on/);
  await page.fill('Amount to stake again', '9999');
  await page.click('button', 'Cancel unstaking');
  await page.waitForText('That is more than the');
  await page.fill('Amount to stake again', '0,25');
  await page.click('button', 'Cancel unstaking');
  await confirm();
  expect(await leaving()).toBe(whole - 250_000n);
  await page.waitForText(`${Number(whole - 250_000n) / 1e6} SXT`);

  await page.click('button', /Free on/);
  await inspect(page, 'staking-unstaking');
  await page.click('button', 'Cancel unstaking');
  await confirm();
  await page.waitForText(/Staked 1000\.5 SXT Proven/);
  expect([await unbondings(), (await staked())[operator(POLARIS)]]).toEqual([[], 800_500_000n]);
});

/** What the user's newest transaction did, according to the SDK's command line. */
async function lastTransaction() {
  const query = ['--query', `message.sender='${user.address}'`, '--order_by', 'desc', '--limit', '1'];
  const [{ tx, events }] = (await chain.cli.query('txs', ...query)).txs;
  const paid = events
    .filter(({ type }) => type === 'withdraw_rewards')
    .map(({ attributes }) => BigInt(/(\d+)usxt/.exec(attributes.find(({ key }) => key === 'amount').value)?.[1] ?? 0));
  return {
    messages: tx.body.messages,
    fee: BigInt(tx.auth_info.fee.amount[0].amount),
    paid: paid.reduce((a, b) => a + b),
  };
}

test('claims from every validator', async () => {
  const before = (await chain.balances(user.address)).usxt;
  await page.click('button', 'Claim');
  await inspect(page, 'staking-claim');
  await page.click('button', 'Claim all');
  await page.waitForText(/The rewards came to [\d.]+ SXT/);
  await confirm();
  const { messages, fee, paid } = await lastTransaction();
  expect(messages.map((message) => message.validator_address).sort()).toEqual(
    [operator(POLARIS), operator(SIRIUS)].sort(),
  );
  expect([paid > 0n, (await chain.balances(user.address)).usxt]).toEqual([true, before + paid - fee]);
});

test('claims and restakes in one transaction, taking nothing but the fee from the balance', async () => {
  const [before, balance] = [await staked(), (await chain.balances(user.address)).usxt];
  await page.click('button', 'Claim');
  await page.click('button', 'Claim and restake');
  await confirm();
  const [after, { fee, paid }] = [await staked(), await lastTransaction()];
  const added = [POLARIS, SIRIUS].map(operator).map((address) => after[address] - before[address]);
  expect(added.every((amount) => amount > 0n) && added[0] + added[1] <= paid).toBe(true);
  expect((await chain.balances(user.address)).usxt).toBe(balance - fee + paid - added[0] - added[1]);
  await page.waitForText(`Staked ${displayAmount(after[operator(POLARIS)] + after[operator(SIRIUS)], 6)} SXT`);
});

test('warns of a jailed and slashed validator, and of rewards that go elsewhere, and offers to mend that', async () => {
  const [, unlucky, whale] = chain.accounts;
  await switchTo(unlucky);
  const text = await page.waitForText('The chain took 1% of your stake');
  expect(text).toMatch(/Altair is jailed.*Altair Jailed 99 SXT/);
  expect(text).toContain(`someone else is collecting them. ${whale.address}`);
  await inspect(page, 'staking-warnings');

  await page.click('button', 'Claim');
  await page.waitForText('They will be paid to another address');
  expect(await page.count('button', 'Claim and restake')).toBe(0);
  await page.press('Escape');
  await page.click('button', 'Pay them to this account');
  await confirm(/Proven to have succeeded/);
  await expect.poll(() => page.text()).toMatch(/^(?!.*another address).*Altair is jailed/);
  expect(
    await chain.cli.query('distribution', 'delegator-withdraw-address', '--delegator-address', unlucky.address),
  ).toEqual({
    withdraw_address: unlucky.address,
  });
});

test('fifty delegations are on screen before their rewards, which follow', async () => {
  node.latencyMs = 100;
  await page.evaluate(() => {
    const note = () => {
      const stakesOnly =
        document.querySelectorAll('button.row-main').length === 50 && document.querySelector('.hero .skeleton');
      if (stakesOnly) document.body.dataset.stakesFirst = 'yes';
    };
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
  });
  await switchTo(chain.accounts[2]);
  await page.waitForText(/Staked 1725 SXT Proven.* Rewards \d/);
  expect(await page.evaluate(() => document.body.dataset.stakesFirst)).toBe('yes');
  expect((await page.text()).match(/SXT \+0\.\d+/g)).toHaveLength(50);
  node.latencyMs = 0;
});
