import { MsgCancelProposal } from 'cosmjs-types/cosmos/gov/v1/tx';
import { MsgUpdateParams as SlashingUpdate } from 'cosmjs-types/cosmos/slashing/v1beta1/tx';
import { MsgUpdateParams as StakingUpdate } from 'cosmjs-types/cosmos/staking/v1beta1/tx';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { waitFor } from '../../devnet/rpc.ts';
import { broadcast } from '../../devnet/transactions.ts';
import { activityCsv } from '../../src/core/history/export/activity-csv.ts';
import type { Book } from '../../src/core/history/export/book.ts';
import { taxCsv } from '../../src/core/history/export/tax-csv.ts';
import { parseCsv, sumTaxRows, unitsOf } from '../../src/core/history/testing/files.ts';
import { moduleAddress } from '../../src/core/state/account.ts';
import { fetchBook } from '../support/book.ts';
import { quickChain, voucherDenom } from '../support/ibc.ts';
import * as run from '../support/mixed-run.ts';
import { askRest } from '../support/rest.ts';

// At home every wait is short, so unstakings and proposals end, and a validator is slashed. Away they all stay open.

const [ROUNDS, PER_ROUND] = [3, 50];
const chains = [];
let home: run.Side;
let away: run.Side;
let done: run.Done[] = [];
let books: Book[];

let unstakedAsSlashed: boolean;

/** The second validator has no node, and is spared until a vote says otherwise. */
function lenient({ app_state }) {
  app_state.staking.params.max_entries = 100;
  Object.assign(app_state.slashing.params, { signed_blocks_window: '20', min_signed_per_window: '0' });
}

async function sideOf(chain, owner, denoms): Promise<run.Side> {
  const [friend, grantee] = chain.accounts.slice(1);
  const side = { chain, owner, friend, grantee, denoms, channel: 'channel-0' };
  await chain.submit(owner, [
    ...[run.CLAIM, run.DELEGATE].map((type) => run.grant(owner, grantee, type)),
    ...[0, 1].map((validator) => run.stakeMessage(run.DELEGATE, side, validator, 200_000_003n)),
  ]);
  return side;
}

/** One that passes, one that is vetoed and one that is cancelled, each decided in the block that opens it. */
async function decideProposals({ chain, owner }: run.Side) {
  const voter = chain.validators[0].account;
  await chain.submit(voter, [run.grant(voter, owner, 'gov.v1.MsgVote')]);
  const vote = (proposalId, option) =>
    run.exec(owner, run.message('gov.v1.MsgVote', { proposalId, voter: voter.address, option }));
  const cancel = MsgCancelProposal.encode({ proposalId: 3n, proposer: owner.address }).finish();
  await chain.submit(owner, [
    ...[11_000_000n, 12_000_000n, 13_000_001n].map((amount) => run.proposal(home, amount)),
    ...[vote(1n, 1), vote(2n, 4), { typeUrl: MsgCancelProposal.typeUrl, value: cancel }],
  ]);
}

async function proposeParams({ chain }: run.Side, type, params: object) {
  const { account } = chain.validators[0];
  const { response } = await chain.rpc('abci_query', { path: '/store/gov/key', data: '03' });
  const proposalId = Buffer.from(response.value, 'base64').readBigUInt64BE();
  const change = type.encode({ authority: moduleAddress(chain.prefix, 'gov'), params }).finish();
  const proposal = run.proposal({ ...home, owner: account }, 10_000_000n);
  proposal.value.messages = [{ typeUrl: type.typeUrl, value: change }];
  const vote = run.message('gov.v1.MsgVote', { proposalId, voter: account.address, option: 1 });
  await chain.submit(account, [proposal, vote]);
}

/** A light client cannot follow a chain whose unstaking takes seconds, so that is set only while none does. */
async function setUnstakingTime(side: run.Side, seconds: bigint) {
  await proposeParams(side, StakingUpdate, {
    ...{ maxValidators: 100, maxEntries: 100, historicalEntries: 10_000, minCommissionRate: '0' },
    ...{ unbondingTime: { seconds, nanos: 0 }, bondDenom: side.chain.denom },
  });
  const current = async () => (await askRest(side.chain, 'staking/v1beta1/params')).params.unbonding_time;
  await waitFor('the vote to pass', async () => (await current()) === `${seconds}s`);
}

/** Unstakings begin all the while, since a slash also takes from those of the two blocks before it. */
async function slash(side: run.Side) {
  const { chain, owner } = side;
  const share = (thousandths: bigint) => Buffer.from(`${thousandths * 10n ** 15n}`);
  await proposeParams(side, SlashingUpdate, {
    ...{ signedBlocksWindow: 20n, minSignedPerWindow: share(500n), downtimeJailDuration: { seconds: 600n, nanos: 0 } },
    ...{ slashFractionDoubleSign: share(50n), slashFractionDowntime: share(13n) },
  });
  const hashes = [];
  const jailedAt = await waitFor('the validator to be jailed', async () => {
    hashes.push(await broadcast(chain, owner, [run.stakeMessage(run.UNDELEGATE, side, 1, 100_003n)]));
    const { validator } = await askRest(chain, `staking/v1beta1/validators/${chain.validators[1].operatorAddress}`);
    return validator.jailed && BigInt(validator.unbonding_height);
  });
  const results = await Promise.all(hashes.map(chain.waitForTx));
  unstakedAsSlashed = results.some(({ code, height }) => code === 0 && height >= jailedAt - 2n && height < jailedAt);
}

async function cancelUnstaking({ chain, owner }: run.Side) {
  const unstake = run.stakeMessage(run.UNDELEGATE, away, 0, 5_000_000n);
  const { height } = await chain.submit(owner, [unstake]);
  const part = { ...unstake.value, amount: { denom: chain.denom, amount: '2000000' }, creationHeight: height };
  await chain.submit(owner, [run.message('staking.v1beta1.MsgCancelUnbondingDelegation', part)]);
}

async function payAnothersFee({ chain, owner, friend, grantee }: run.Side) {
  await chain.tx(owner, ['feegrant', 'grant', owner.address, friend.address]);
  const payment = ['bank', 'send', friend.address, grantee.address, `5${chain.denom}`];
  await chain.tx(friend, [...payment, '--fee-granter', owner.address]);
}

const bookOf = ({ chain, owner }: run.Side, url?: string) => fetchBook(chain, owner.address, url);

beforeAll(async () => {
  const starting = [
    quickChain({
      ...{ idleValidators: 1, votingSeconds: 8 },
      editGenesis(genesis) {
        lenient(genesis);
        genesis.app_state.gov.params.max_deposit_period = '8s';
      },
    }),
    quickChain({
      ...{ chainId: 'meridian-1', prefix: 'mer', idleValidators: 1, votingSeconds: 3600, editGenesis: lenient },
      tokens: [{ denom: 'amer', symbol: 'MER', decimals: 8, gasPrice: '0.01' }],
    }),
  ];
  const [first, second] = await Promise.all(starting.map(async (each) => chains[chains.push(await each) - 1]));
  const linking = linkChains(first, second);
  [home, away] = await Promise.all([
    sideOf(first, first.accounts[0], ['usxt', 'agold', 'factory/local/usilver']),
    second.fundedAccount().then((owner) => sideOf(second, owner, ['amer'])),
  ]);
  const [relayer] = await Promise.all([linking, decideProposals(home), cancelUnstaking(away), payAnothersFee(away)]);
  await setUnstakingTime(home, 15n);

  for (let round = 0; round < ROUNDS; round++) {
    const acted = await Promise.all([run.act(home, away, PER_ROUND, round), run.act(away, home, PER_ROUND, 9 + round)]);
    done = [...done, ...acted.flat()];
    await run.relayTwice(relayer);
    if (round > 0) continue;
    home.denoms.push(voucherDenom('transfer/channel-0/amer'));
    away.denoms.push(voucherDenom('transfer/channel-0/usxt'));
    await slash(home);
  }

  await setUnstakingTime(home, 1_814_400n);
  await waitFor('every unstaking and proposal at home to end', async () => {
    const unstaking = await askRest(first, `staking/v1beta1/delegators/${home.owner.address}/unbonding_delegations`);
    const { proposals } = await askRest(first, 'gov/v1/proposals');
    return unstaking.unbonding_responses.length === 0 && proposals.every(({ status }) => !status.endsWith('PERIOD'));
  });
  await Promise.all(chains.map((chain) => chain.waitForBlocks(2)));
  books = await Promise.all([bookOf(home), bookOf(away)]);
});
afterAll(() => Promise.all(chains.map((chain) => chain.stop())));

/** By `place denom`, according to the chain's command line. */
async function holdingsOf({ chain, owner: { address } }: run.Side) {
  const [balances, stakes, unstakings, { proposals }] = await Promise.all([
    chain.balances(address),
    chain.cli.query('staking', 'delegations', address),
    chain.cli.query('staking', 'unbonding-delegations', address),
    chain.cli.query('gov', 'proposals'),
  ]);
  const total = (amounts) => amounts.reduce((sum, amount) => sum + BigInt(amount), 0n);
  const open = proposals.filter(({ status }) => status.endsWith('PERIOD'));
  const staked = {
    stake: total(stakes.delegation_responses.map(({ balance }) => balance.amount)),
    unstaking: total((unstakings.unbonding_responses ?? []).flatMap(({ entries }) => entries.map((e) => e.balance))),
    deposit: total(open.map(({ total_deposit: [coin] }) => coin.amount)),
  };
  return Object.fromEntries([
    ...Object.entries(balances).map(([denom, amount]) => [`balance ${denom}`, amount]),
    ...Object.entries(staked).flatMap(([place, amount]) => (amount ? [[`${place} ${chain.denom}`, amount]] : [])),
  ]);
}

const rowsOn = (file: string, { chain }: run.Side) => parseCsv(file).filter((row) => row.Chain === chain.chainId);

test('300 mixed actions export a file whose sums are the command line’s, for every token', async () => {
  expect(done).toHaveLength(300);
  const file = taxCsv(books);
  for (const [at, side] of [home, away].entries()) {
    const rows = rowsOn(file, side);
    const holdings = await holdingsOf(side);
    expect(sumTaxRows(rows, books[at].chain)).toEqual(holdings);
    const verdicts = rows.filter((row) => ['adds-up', 'unexplained', 'not-checked'].includes(row.Kind));
    expect(new Set(verdicts.map(({ Kind }) => Kind))).toEqual(new Set(['adds-up']));
    expect(verdicts.length).toBeGreaterThanOrEqual(Object.keys(holdings).filter((key) => /^balance/.test(key)).length);
  }
});

test('the run held every kind of movement, each proven as far as it can be', () => {
  const worked = done.filter(({ code, name }) => (code === 0) !== (name === 'fail'));
  expect(new Set(worked.map(({ name }) => name))).toEqual(new Set(run.ACTION_NAMES));
  const rows = parseCsv(taxCsv(books));
  const proofsOf = (kind: string) =>
    [...new Set(rows.filter((row) => row.Kind === kind).map((row) => row.Proven))].sort();
  for (const kind of [
    'sent',
    'received',
    'staked',
    'unstaked',
    'moved',
    'ibc-out',
    'ibc-in',
    'refund',
    'fee',
    'deposit',
  ]) {
    expect(proofsOf(kind), kind).toEqual(['Yes']);
  }
  for (const kind of ['reward', 'unstaking-ended', 'deposit-returned']) {
    expect(proofsOf(kind), kind).toEqual(['No', 'Yes']);
  }
  const slashed = rows.filter(({ Kind }) => Kind === 'slash').map(({ From, Proven }) => `${From} ${Proven}`);
  expect(new Set(slashed)).toEqual(new Set(['stake Yes', ...(unstakedAsSlashed ? ['unstaking No'] : [])]));
  for (const kind of ['genesis', 'deposit-burnt']) expect(proofsOf(kind), kind).toEqual(['No']);

  // However often a packet was relayed, it arrived or came back once.
  const count = (...names: string[]) => worked.filter(({ name }) => names.includes(name)).length;
  const described = (pattern: RegExp) => rows.filter(({ Description }) => pattern.test(Description)).length;
  expect(rows.filter(({ Kind }) => Kind === 'ibc-in')).toHaveLength(count('transfer', 'friend’s transfer'));
  expect(described(/^Refund of .* was refused/)).toBe(count('refused transfer'));
  expect(described(/^Refund of .* timed out/)).toBe(count('late transfer'));
  expect(described(/It was later refunded/)).toBe(count('refused transfer', 'late transfer'));
  expect(described(/^Fee of .* for mer1/)).toBe(1);
});

test('the older file sums to all that the account holds', async () => {
  for (const [at, side] of [home, away].entries()) {
    const sums = {};
    const add = (denom, amount) => Object.assign(sums, { [denom]: (sums[denom] ?? 0n) + amount });
    for (const [key, amount] of Object.entries(await holdingsOf(side))) add(key.split(' ')[1], -amount);
    for (const row of parseCsv(activityCsv(books[at]))) {
      for (const [column, cell] of Object.entries(row).filter(([name]) => /^(Received|Sent|Fee)/.test(name))) {
        for (const each of cell.split('; ').filter(Boolean)) {
          const { denom, amount } = unitsOf(...each.split(' '), books[at].chain);
          add(denom, column.startsWith('Received') ? amount : -amount);
        }
      }
    }
    expect(new Set(Object.values(sums))).toEqual(new Set([0n]));
  }
});

/** What the tax file calls unexplained when the only node leaves one transaction out of every search. */
async function unexplainedWithout({ side, hash }: run.Done) {
  const ask = (call) => askNode(side.chain.nodes[0], call);
  async function answer({ method, params }) {
    if (method !== 'tx_search') return ask({ method, params });
    const [size, page] = [Number(params.per_page ?? 30), Number(params.page ?? 1)];
    const all = [];
    for (let at = 1, total = 1; all.length < total; at++) {
      const found = await ask({ method, params: { ...params, per_page: '100', page: `${at}` } });
      all.push(...found.txs);
      total = Number(found.total_count);
    }
    const shown = all.filter((hit) => hit.hash !== hash);
    return { txs: shown.slice((page - 1) * size, page * size), total_count: `${shown.length}` };
  }
  const proxy = await startProxy(side.chain.nodes[0], { conduct: { answer }, latencyMs: 0, requests: [] });
  onTestFinished(() => proxy.stop());
  const book = await bookOf(side, proxy.url);
  const gaps = parseCsv(taxCsv([book])).filter(({ Kind }) => Kind === 'unexplained');
  expect(parseCsv(activityCsv(book)).filter(({ Result }) => Result === 'Unexplained')).toHaveLength(1);
  return gaps.map((row) => ({
    place: row.To,
    ...unitsOf(row['Unexplained Amount'], row['Unexplained Currency'], book.chain),
  }));
}

const firstOf = (side: run.Side, name: string) =>
  done.find((each) => each.side === side && each.name === name && each.code === 0);

test('a payment that the node withholds is unexplained, to the base unit, and no part of the genesis balance', async () => {
  const payment = firstOf(home, 'receive');
  expect(await unexplainedWithout(payment)).toEqual([{ place: 'balance', denom: 'usxt', amount: payment.amount }]);
});

test('an unstaking that the node withholds is unexplained, and no slash', async () => {
  const unstaking = firstOf(away, 'unstake');
  const amountIn = (type: string, key: string) => {
    const attributes = unstaking.events.filter((event) => event.type === type).flatMap((event) => event.attributes);
    return BigInt(attributes.find((attribute) => attribute.key === key).value.replace(/\D+$/, ''));
  };
  expect(await unexplainedWithout(unstaking)).toEqual([
    { place: 'balance', denom: 'amer', amount: amountIn('withdraw_rewards', 'amount') - amountIn('tx', 'fee') },
    { place: 'stake', denom: 'amer', amount: -unstaking.amount },
    { place: 'unstaking', denom: 'amer', amount: unstaking.amount },
  ]);
});
