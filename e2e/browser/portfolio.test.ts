import { afterAll, beforeAll, expect, test } from 'vitest';
import { keysOf, newAccount } from '../../devnet/accounts.ts';
import type { Account, DevnetFacts } from '../../devnet/facts.ts';
import { addAccount, coinList, type Genesis } from '../../devnet/genesis.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { formatAmount } from '../../src/core/chains/index.ts';
import * as p from '../../src/core/proto/index.ts';
import { moduleAddress } from '../../src/core/state/account.ts';
import { MsgSubmitProposal } from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { ledgerOnCable } from '../support/devices/ledger.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain, voucherDenom } from '../support/ibc.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const ONE = 1_000_000n;
/** More claims than a Ledger shows of one transaction. */
const VALIDATORS = 70;
const JAILED = VALIDATORS;
const VOUCHER = voucherDenom('transfer/channel-0/usxt');
/** The second chain's own token, which is also called SXT. */
const NAMESAKE = 'unamesake';
const ATOM = voucherDenom('transfer/channel-1/uatom');

const [first, second, onLedger, stranger] = Array.from({ length: 4 }, () => newAccount('cosmos'));
const abroad = ({ mnemonic }: Account) => newAccount(SECOND_CHAIN.prefix, mnemonic);

type Stake = [account: Account, validator: number, amount: bigint];

/** Nothing is minted, and the first block shares out a purse. So rewards stand still, and can be compared exactly. */
const withStakes =
  (funds: [Account, Record<string, bigint>][], stakes: Stake[]) =>
  (genesis: Genesis, { prefix, denom }: Omit<DevnetFacts, 'trust'>) => {
    const { staking, slashing, bank, mint } = genesis.app_state;
    const [pool] = bank.balances.at(-1).coins;
    for (const [{ address }, index, amount] of stakes) {
      const validator = staking.validators[index];
      validator.tokens = `${BigInt(validator.tokens) + amount}`;
      validator.delegator_shares = validator.tokens;
      validator.jailed = index === JAILED;
      pool.amount = `${BigInt(pool.amount) + amount}`;
      const { operator_address } = validator;
      staking.delegations.push({
        delegator_address: address,
        validator_address: operator_address,
        shares: `${amount}`,
      });
    }
    for (const [{ address }, coins] of funds) addAccount(genesis, address, coins);
    const purse = BigInt(pool.amount) / 100n;
    bank.balances.push({ address: moduleAddress(prefix, 'fee_collector'), coins: coinList({ [denom]: purse }) });
    mint.minter.inflation = '0';
    Object.assign(mint.params, { inflation_min: '0', inflation_max: '0' });
    slashing.params.signed_blocks_window = '100000';
  };

let home: PrivateChain;
let away: PrivateChain;
let awayNode: Liar;
let page: Page;

beforeAll(async () => {
  const onHome = withStakes(
    [
      [first, { usxt: 1234n * ONE + 567_890n, ufee: 25n * ONE }],
      [second, { usxt: 50n * ONE, ufee: 5n * ONE }],
      [onLedger, { usxt: 10n * ONE }],
      [stranger, { usxt: 777n * ONE }],
    ],
    [
      [first, 0, 3000n * ONE],
      [first, JAILED, 40n * ONE],
      [second, 0, 100n * ONE],
      [second, 1, 400n * ONE],
      ...Array.from({ length: VALIDATORS }, (_, at): Stake => [onLedger, at, 100n * ONE]),
    ],
  );
  const onAway = withStakes(
    [
      [abroad(first), { umer: 300n * ONE, [VOUCHER]: 60n * ONE, [NAMESAKE]: 9n * ONE, [ATOM]: ONE }],
      [abroad(second), { umer: 20n * ONE }],
      [abroad(onLedger), { umer: 10n * ONE }],
    ],
    [
      [abroad(first), 0, 800n * ONE],
      [abroad(second), 0, 10_000n],
      [abroad(onLedger), 0, 200n * ONE],
    ],
  );
  [home, away] = await Promise.all([
    quickChain({ idleValidators: VALIDATORS, votingSeconds: 7200, editGenesis: onHome }),
    quickChain({ ...SECOND_CHAIN, editGenesis: onAway }),
  ]);
  const initialDeposit = [{ denom: 'usxt', amount: 10n * ONE }];
  const proposal = { initialDeposit, proposer: home.faucet.address, title: 'Survey', summary: 'Ask', metadata: 'none' };
  [awayNode] = await Promise.all([
    startLiar(away),
    home.submit(home.faucet, [p.pack(MsgSubmitProposal, proposal)]),
    home.tx(second, ['staking', 'unbond', home.validators[0].operatorAddress, `${100n * ONE}usxt`]),
  ]);
  // The fees of those two reach the rewards a block later.
  await home.waitForBlocks(4);
  const chain = {
    nodes: [{ url: awayNode.url, operator: 'Proxy', weight: 1 }],
    assets: [...walletChain(away).assets, { denom: NAMESAKE, symbol: 'SXT', decimals: 6 }],
    channels: [home.chainId, 'cosmoshub-4'].map((chainId, at) => ({
      chainId,
      channel: `channel-${at}`,
      counterpartyChannel: 'channel-0',
    })),
  };
  ({ page } = await walletWith(BROWSERS[0], {
    phrase: first.mnemonic,
    chains: [{ facts: home }, { facts: away, chain }],
  }));
});
afterAll(() => Promise.all([awayNode, home, away].map((each) => each?.stop())));

const sum = (amounts: bigint[]) => amounts.reduce((a, b) => a + b, 0n);

/** According to the chain's command line. */
async function stakesOf(chain: PrivateChain, { address }: Account) {
  const [delegations, unbondings, rewards] = await Promise.all([
    chain.cli.query('staking', 'delegations', address),
    chain.cli.query('staking', 'unbonding-delegations', address),
    chain.cli.query('distribution', 'rewards', address),
  ]);
  const owed = (rewards.rewards ?? []).flatMap(({ reward }) => reward ?? []);
  return {
    staked: sum((delegations.delegation_responses ?? []).map(({ balance }) => BigInt(balance.amount))),
    unstaking: sum(
      (unbondings.unbonding_responses ?? []).flatMap(({ entries }) => entries.map((e) => BigInt(e.balance))),
    ),
    rewards: sum(owed.map((coin) => BigInt(/^\d+/.exec(coin.amount ?? coin)[0]))),
  };
}

/** The text of SXT's row, for these accounts. */
async function sxtRow(accounts: Account[]) {
  const each = await Promise.all(
    accounts.map(async (account) => {
      const [here, there] = await Promise.all([home.balances(account.address), away.balances(abroad(account).address)]);
      return { available: here.usxt + (there[VOUCHER] ?? 0n), ...(await stakesOf(home, account)) };
    }),
  );
  const parts = ['Available', 'Staked', 'Unstaking', 'Rewards']
    .map((name) => [name, sum(each.map((figures) => figures[name.toLowerCase()]))] as const)
    .filter(([, amount]) => amount > 0n);
  const total = formatAmount(sum(parts.map(([, amount]) => amount)), 6);
  return `SXT 2 chains ${total} ${parts.map(([name, amount]) => `${name} ${formatAmount(amount, 6)}`).join(' ')}`;
}

const rowOf = (key: string) =>
  // biome-ignore lint/performance/useDomNodeTextContent: only what is rendered counts
  page.evaluate((key) => document.querySelector(`[data-token="${key}"]`)?.innerText.replace(/\s+/g, ' ').trim(), key);

test('a token adds up and gets its logo by its origin, and a namesake stays apart', async () => {
  const expected = await sxtRow([first]);
  await expect.poll(() => rowOf(`${home.chainId} usxt`)).toBe(expected);
  expect(await rowOf(`${away.chainId} ${NAMESAKE}`)).toBe('SXT Local MER 9');
  expect(await page.waitForText(/SXT Proven/)).not.toContain('Partial');
  const withLogos = () =>
    [...document.querySelectorAll('[data-token] img')]
      .filter(({ naturalWidth }) => naturalWidth > 0)
      .map((logo) => logo.closest('li').dataset.token);
  await expect.poll(() => page.evaluate(withLogos)).toEqual(['cosmoshub-4 uatom']);
  await inspect(page, 'portfolio');
});

test('all accounts count each address once, and no watched one', async () => {
  await page.call('keyring.add', { source: { kind: 'watch', watched: stranger.address } });
  await page.waitForText(/777 SXT Proven/);
  const privateKey = Buffer.from(keysOf(second.mnemonic).privateKey).toString('hex');
  await page.call('keyring.add', { source: { kind: 'phrase', phrase: second.mnemonic }, name: 'Savings' });
  await page.call('keyring.add', { source: { kind: 'key', privateKey }, name: 'Savings again' });
  await page.click('button', 'All accounts');
  const expected = await sxtRow([first, second]);
  expect(expected).toContain('Unstaking 100 ');
  await expect.poll(() => rowOf(`${home.chainId} usxt`)).toBe(expected);
  expect(await rowOf(`${home.chainId} ufee`)).toBe('FEE Local SXT 30');
  await page.waitForText('Watched and multisig accounts are not counted');
  await page.click('button', 'Show all 3');
  await page.waitForText(
    /Rewards .* SXT and 1 more Claim .* is jailed .* Vote on proposal 1 Survey Local SXT · ends in/,
  );
  await inspect(page, 'portfolio-all');
});

test('a search finds a token, whose page sends it as the account that holds it', async () => {
  await page.click('button', 'Search tokens');
  await page.fill('Search', 'local mer sxt');
  await expect.poll(() => rowOf(`${home.chainId} ufee`)).toBeUndefined();
  await page.click('button', /^SXT 2 chains/);
  await page.waitForText(/Local SXT · Account 1.*Local SXT · Savings.*Local MER · Account 1 60.*Issued on Local SXT/);
  await inspect(page, 'portfolio-token');
  await page.click('button', 'Send on Local MER, Account 1');
  await page.waitForText(/Available: 60 SXT/);
  await page.go('/');
});

test('one confirmation claims every reward that is worth its fee', async () => {
  const claims = [
    [home, first],
    [home, second],
    [away, abroad(first)],
    [away, abroad(second)],
  ] as const;
  const rewardsOf = () => Promise.all(claims.map(async ([chain, who]) => (await stakesOf(chain, who)).rewards));
  const owed = await rewardsOf();
  const [a, b, c, dust] = owed.map((amount) => formatAmount(amount, 6));
  await page.click('button', 'Claim');
  const text = await page.waitForText('3 transactions on 2 chains');
  for (const stated of [`Rewards ${a} SXT`, `Rewards ${c} MER`, `Left out ${dust} MER It is less than its fee of`]) {
    expect(text).toContain(stated);
  }
  expect(text).toMatch(new RegExp(`Local SXT · Savings [^·]*${b} SXT`));
  await inspect(page, 'claim-review');
  await page.click('button', 'Confirm');
  await page.waitForText(/(Claimed \d.*){3}/);
  await inspect(page, 'claim-results');
  // The claims' own fees are shared out too.
  expect((await rewardsOf()).map((amount, at) => amount < owed[at] / 100n)).toEqual([true, true, true, false]);
  await page.click('button', 'Done');
  expect(await page.waitForText('Vote on proposal 1')).not.toContain('and 1 more');
});

test.runIf(BROWSERS[0] === 'chromium')(
  'a Ledger claims on both chains under one review, in parts that it can show',
  async () => {
    const ledger = await ledgerOnCable(onLedger.mnemonic);
    try {
      const keys = [{ path: "m/44'/118'/0'/0/0", publicKey: keysOf(onLedger.mnemonic).publicKey }];
      await page.call('keyring.add', { source: { kind: 'ledger', keys } });
      await page.click('button', 'All accounts');
      await ledger.attach(page);
      await fetch(`${ledger.url}/pair`);
      const signed: { chain_id: string; sequence: string; msgs: unknown[] }[] = [];
      ledger.device.user = (shown) => signed.push(JSON.parse(shown)) > 0;
      const before = await Promise.all([home.balances(onLedger.address), away.balances(abroad(onLedger).address)]);

      await page.click('button', 'Claim');
      await page.waitForText(/goes as 2 transactions.*3 transactions on 2 chains/);
      await page.click('button', 'Confirm');
      await page.waitForText(/(Claimed \d.*){3}/);
      const onHome = signed.filter(({ chain_id }) => chain_id === home.chainId);
      expect(onHome.map(({ sequence }) => sequence)).toEqual(['0', '1']);
      expect(onHome.flatMap(({ msgs }) => msgs)).toHaveLength(VALIDATORS);
      expect(signed).toHaveLength(3);
      expect((await home.balances(onLedger.address)).usxt).toBeGreaterThan(before[0].usxt + 30n * ONE);
      expect((await away.balances(abroad(onLedger).address)).umer).toBeGreaterThan(before[1].umer + ONE);
      await page.click('button', 'Done');
    } finally {
      ledger.stop();
    }
  },
);

test('with one chain dead, its last figures stay, and the other goes on', async () => {
  await page.click('button', /^Switch account/);
  await page.click('button', /^Account 1/);
  await expect.poll(() => rowOf(`${away.chainId} ${NAMESAKE}`)).toBe('SXT Local MER 9');
  await awayNode.behave('dead');
  await home.fund(first.address, { ufee: ONE });
  await page.reload();
  await page.waitForText('The figures of Local MER are from an earlier reading');
  await expect.poll(() => rowOf(`${home.chainId} ufee`)).toBe('FEE Local SXT 26');
  expect(await rowOf(`${away.chainId} ${NAMESAKE}`)).toBe('SXT Local MER 9');
});
