import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { moduleAddress } from '../state/account.ts';
import { ALICE, atoms, BOB, CHAIN } from '../tx/testing/cast.ts';
import { lastingPart } from './audit.ts';
import { readBlockEvents } from './blocks.ts';
import { verdictText } from './describe.ts';
import { GenesisSchema, genesisParts } from './genesis.ts';
import { EntrySchema, EvidenceSchema } from './model.ts';
import { reconcile } from './reconcile.ts';
import { entry, event, evidence, paid, part, timeAt } from './testing/cast.ts';

const ONE = 10n ** 18n;
const NONE = { balance: 0n, stake: 0n, unstaking: 0n, deposit: 0n };
const funded = entry(1n, [part('received', 1000n)]);
const block = (height: bigint, parts = [], more = {}) => ({
  ...{ height, time: timeAt(height), node: 'n', parts: parts.map((each) => ({ ...each, proven: false })) },
  ...{ ended: [], burnt: false, ...more },
});

function sums(entries, found) {
  const { outside, reconciliation } = reconcile(entries, v.parse(EvidenceSchema, found));
  v.parse(v.array(EntrySchema), outside);
  const rows = outside
    .toReversed()
    .flatMap(({ parts }) => parts.map((each) => [each.kind, each.coin.amount, each.proven]));
  const [token] = reconciliation.tokens;
  return { rows, outside, token, gap: token.unexplained, addsUp: reconciliation.addsUp };
}

/** The SDK's shares, for one account beside a validator's other stakers. */
function simulate(steps, scale: bigint) {
  const pools = { a: { tokens: 777n * scale, shares: 777n * scale * ONE, ours: 0n } };
  pools.b = { ...pools.a };
  const [entries, slashes, unbondings] = [[entry(1n, [part('received', 10n ** 9n * scale)])], [], []];
  let balance = 10n ** 9n * scale;
  const worth = ({ tokens, shares }, held: bigint) => (held * tokens) / shares;
  function bond(pool, amount: bigint, ours = true) {
    const shares = (pool.shares * amount) / pool.tokens;
    Object.assign(pool, {
      tokens: pool.tokens + amount,
      shares: pool.shares + shares,
      ours: pool.ours + (ours ? shares : 0n),
    });
  }
  function unbond(pool, amount: bigint): bigint {
    const shares = (pool.shares * amount) / pool.tokens;
    const tokens = worth(pool, shares);
    Object.assign(pool, { tokens: pool.tokens - tokens, shares: pool.shares - shares, ours: pool.ours - shares });
    return tokens;
  }
  for (const [at, [action, validator, units]] of steps.entries()) {
    const [height, pool, amount] = [BigInt(at + 2), pools[validator], units * scale + BigInt(at)];
    const add = (kind, size, more) => entries.push(entry(height, [part(kind, size, more)]));
    if (action === 'receive') {
      add('received', amount);
      balance += amount;
    } else if (action === 'stake') {
      bond(pool, amount);
      add('staked', amount, { validator });
      balance -= amount;
    } else if (action === 'other') bond(pool, amount, false);
    else if (action === 'slash') {
      const burnt = (pool.tokens * (1n + (units % 50n))) / 1000n;
      slashes.push({
        validator,
        height,
        time: timeAt(height),
        fraction: (burnt * ONE + pool.tokens - 1n) / pool.tokens,
      });
      pool.tokens -= burnt;
    } else if (worth(pool, pool.ours) <= amount) continue;
    else if (action === 'move') {
      const to = validator === 'a' ? 'b' : 'a';
      bond(pools[to], unbond(pool, amount));
      add('moved', amount, { source: validator, validator: to });
    } else {
      const [freed, ends] = [unbond(pool, amount), at % 2 === 0];
      add('unstaked', freed, { validator, until: timeAt(ends ? height : 2000n) });
      if (ends) balance += freed;
      else unbondings.push({ validator, began: height, initial: freed, amount: freed });
    }
  }
  const all = Object.entries(pools);
  const delegations = all.map(([validator, pool]) => ({ validator, amount: worth(pool, pool.ours) }));
  const uneven = all.filter(([, { tokens, shares }]) => tokens * ONE !== shares).map(([validator]) => validator);
  return { entries, found: evidence(balance, { delegations, unbondings, uneven }, { slashes }) };
}

const action = fc.constantFrom('receive', 'stake', 'stake', 'other', 'slash', 'move', 'unstake');
const runs = fc
  .tuple(
    fc.array(fc.tuple(action, fc.constantFrom('a', 'b'), fc.bigInt(1n, 999n)), { maxLength: 60, size: 'max' }),
    fc.constantFrom(10n ** 6n, 10n ** 18n),
  )
  .map(([steps, scale]) => simulate(steps, scale));

describe('any run of stakes and slashes', () => {
  test('adds up, in whatever order its entries come', () => {
    fc.assert(
      fc.property(runs, ({ entries, found }) => {
        expect(sums(entries, found).gap).toEqual(NONE);
        expect(reconcile(entries.toReversed(), found)).toEqual(reconcile(entries, found));
      }),
    );
  });

  test('without one entry does not, and a payment is then unexplained exactly', () => {
    fc.assert(
      fc.property(runs, fc.nat(), ({ entries, found }, pick) => {
        const [{ kind, coin }] = entries[pick % entries.length].parts;
        const rest = entries.toSpliced(pick % entries.length, 1);
        const { gap, rows, addsUp } = sums(rest, found);
        if (kind === 'received') expect(gap).toEqual({ ...NONE, balance: coin.amount });
        if (kind === 'staked') expect(gap.balance).toBe(-coin.amount);
        // A move changes no total, so it need not show.
        if (kind === 'moved') return;
        expect(addsUp).toBe(false);
        expect(rows.filter(([, , proven]) => proven)).toEqual([]);
        if (found.slashes.length === 0) expect(rows.filter(([made]) => made !== 'unstaking-ended')).toEqual([]);
      }),
    );
  });
});

test('a stake that is short is a slash only where the chain records one', () => {
  const entries = [funded, entry(2n, [part('staked', 1000n, { validator: 'a' })])];
  const held = { delegations: [{ validator: 'a', amount: 990n }], uneven: ['a'] };
  const slashed = (height: bigint) => ({ slashes: [{ validator: 'a', height, fraction: ONE / 100n }] });
  const { rows, outside, addsUp } = sums(entries, evidence(0n, held, slashed(501n)));
  expect([rows, addsUp]).toEqual([[['slash', 10n, true]], true]);
  expect(outside[0]).toMatchObject({ title: 'Slashed', height: 501n, time: timeAt(501n), timeIsEstimate: true });

  // A slash comes before its block's transactions.
  for (const more of [{}, slashed(2n)]) {
    const short = sums(entries, evidence(0n, held, more));
    expect(short.rows).toEqual([]);
    expect(verdictText(short.token, CHAIN)).toBe('Unexplained: 0.00001 ATOM less in the stake than the entries give');
  }
});

test('one base unit is rounding only with a validator whose shares are uneven', () => {
  const entries = [funded, entry(2n, [part('staked', 1000n, { validator: 'a' })])];
  const delegations = [{ validator: 'a', amount: 999n }];
  expect(sums(entries, evidence(0n, { delegations, uneven: ['a'] })).rows).toEqual([['rounding', 1n, true]]);
  expect(sums(entries, evidence(0n, { delegations })).gap).toEqual({ ...NONE, stake: -1n });
});

describe('an unstaking', () => {
  const staked = [funded, entry(2n, [part('staked', 1000n, { validator: 'a' })])];
  const unstaked = (until: bigint) => [
    ...staked,
    entry(3n, [part('unstaked', 1000n, { validator: 'a', until: timeAt(until) })]),
  ];
  const slashes = [{ validator: 'a', height: 4n, time: timeAt(4n), fraction: ONE / 100n }];
  const ended = (amount: bigint) => [block(10n, [part('unstaking-ended', amount, { validator: 'a' })])];

  test('ends once, whether or not its block is known', () => {
    for (const blocks of [[], ended(1000n)]) {
      expect(sums(unstaked(10n), evidence(1000n, {}, { blocks })).rows).toEqual([['unstaking-ended', 1000n, true]]);
    }
  });

  test('has not ended before its time, nor while the chain holds it', () => {
    expect(sums(unstaked(2000n), evidence(1000n))).toMatchObject({ rows: [], addsUp: false });
    const unbondings = [{ validator: 'a', began: 3n, initial: 1000n, amount: 1000n }];
    expect(sums(unstaked(10n), evidence(0n, { unbondings }))).toMatchObject({ rows: [], addsUp: true });
  });

  test('ends without what was staked again', () => {
    const again = entry(5n, [part('staked', 400n, { validator: 'a', from: 'unstaking', began: 3n })]);
    const found = evidence(600n, { delegations: [{ validator: 'a', amount: 400n }] });
    expect(sums([...unstaked(10n), again], found).rows).toEqual([['unstaking-ended', 600n, true]]);
  });

  test('loses to a slash what its record or its block says, and without a slash that is unexplained', () => {
    const unbondings = [{ validator: 'a', began: 3n, initial: 1000n, amount: 990n }];
    expect(sums(unstaked(2000n), evidence(0n, { unbondings }, { slashes })).rows).toEqual([['slash', 10n, true]]);
    expect(sums(unstaked(10n), evidence(990n, {}, { slashes, blocks: ended(990n) }))).toMatchObject({
      rows: [
        ['slash', 10n, false],
        ['unstaking-ended', 990n, false],
      ],
      addsUp: true,
    });
    expect(sums(unstaked(10n), evidence(990n, {}, { blocks: ended(990n) })).gap).toEqual({ ...NONE, unstaking: -10n });
  });
});

describe('a deposit', () => {
  const entries = [funded, entry(2n, [part('deposit', 1000n, { proposal: 7n })])];
  const refund = [part('deposit-returned', 1000n)];
  const record = (certain: boolean) => [{ proposal: 7n, time: timeAt(9n), certain }];

  test.each([
    ['still held', 0n, { deposits: [{ proposal: 7n, coins: atoms(1000n) }] }, []],
    [
      'passed',
      1000n,
      { refunding: record(true), blocks: [block(9n, refund, { ended: [7n] })] },
      ['deposit-returned', true],
    ],
    ['rejected', 1000n, { refunding: record(false) }, ['deposit-returned', false]],
    ['dropped', 1000n, { blocks: [block(9n, refund, { ended: [7n], burnt: true })] }, ['deposit-returned', false]],
    ['vetoed', 0n, { blocks: [block(9n, [], { ended: [7n], burnt: true })] }, ['deposit-burnt', false]],
  ])('adds up when %s', (_, balance, more, [kind, proven]) => {
    const rows = kind ? [[kind, 1000n, proven]] : [];
    expect(sums(entries, evidence(balance, {}, more))).toMatchObject({ rows, addsUp: true });
  });

  test('that is gone with no known cause is unexplained, and not burnt', () => {
    expect(sums(entries, evidence(0n))).toMatchObject({ rows: [], gap: { ...NONE, deposit: -1000n } });
  });
});

test('entries above the evidence’s height are left out, and a token that was not read is not called right', () => {
  expect(sums([funded, entry(1001n, [part('received', 5n)])], evidence(1000n)).addsUp).toBe(true);
  expect(sums([funded], evidence(0n, {}, { unchecked: ['uatom'] })).token).toMatchObject({
    checked: false,
    addsUp: false,
  });
});

test('what a node said is kept for the next audit, until that node is caught lying', () => {
  const said = { blocks: [block(9n)], searchedTo: 9n, genesis: block(0n) };
  expect(lastingPart(evidence(0n, {}, said), ['another'])).toMatchObject(said);
  expect(lastingPart(evidence(0n, {}, said), ['n'])).toEqual({
    slashes: [],
    refunding: [],
    blocks: [],
    searchedTo: 0n,
  });
});

test('a block’s events are told apart by who paid', () => {
  const from = (module: string, amount: string) => paid(moduleAddress('cosmos', module), ALICE.address, amount);
  const events = [
    ...from('not_bonded_tokens_pool', '5uatom'),
    event('complete_unbonding', { amount: '5uatom', validator: 'a', delegator: ALICE.address }),
    event('complete_unbonding', { amount: '9uatom', validator: 'a', delegator: BOB.address }),
    ...[from('gov', '6uatom'), from('distribution', '7uatom'), paid(BOB.address, ALICE.address, '8uatom')].flat(),
    event('active_proposal', { proposal_id: '3', proposal_result: 'expedited_proposal_rejected' }),
    event('inactive_proposal', { proposal_id: '4' }),
  ];
  const { parts, ...rest } = readBlockEvents(events, ALICE.address, 'cosmos');
  expect(parts.map(({ kind, coin }) => `${kind} ${coin.amount}`).join()).toBe(
    'unstaking-ended 5,deposit-returned 6,reward 7,received 8',
  );
  expect(rest).toEqual({ ended: [4n], burnt: false });
});

test('a genesis file gives a balance, stakes by their shares, and a validator’s own first stake', () => {
  const coin = (amount: string) => ({ denom: 'uatom', amount });
  const parties = { delegator_address: ALICE.address, validator_address: BOB.operator };
  const firstTx = ({ operator }) => ({
    body: { messages: [{ validator_address: operator, value: coin('30') }] },
    auth_info: { fee: { amount: [] } },
  });
  const app_state = {
    bank: { balances: [BOB, ALICE].map(({ address }, at) => ({ address, coins: [coin(`10${at}`)] })) },
    genutil: { gen_txs: [firstTx(BOB), firstTx(ALICE), 'junk'] },
    staking: {
      params: { bond_denom: 'uatom' },
      validators: [{ operator_address: BOB.operator, tokens: '90', delegator_shares: '100.000000000000000000' }],
      delegations: [{ ...parties, shares: '50.5' }],
      unbonding_delegations: [
        { ...parties, entries: [{ creation_height: '0', completion_time: '2026-01-02T00:00:00Z', balance: '7' }] },
      ],
    },
  };
  const file = v.parse(GenesisSchema, { genesis_time: '2026-01-01T00:00:00Z', chain_id: 'test-1', app_state });
  const genesis = {
    height: 0n,
    time: file.genesis_time,
    node: 'n',
    parts: genesisParts(file.app_state, ALICE.address),
  };
  const delegations = [
    { validator: BOB.operator, amount: 45n },
    { validator: ALICE.operator, amount: 30n },
  ];
  const found = evidence(78n, { delegations }, { genesis });
  found.basis.time = timeAt(2000n);
  expect(sums([], found)).toMatchObject({ addsUp: true, token: { explained: { balance: 78n, stake: 75n } } });
});
