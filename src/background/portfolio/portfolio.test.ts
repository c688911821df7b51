import '../keyring/testing/browser.ts';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { DAY } from '../../core/time.ts';
import { balancesRoutes } from '../balances/routes.ts';
import { holderOf } from './holder.ts';
import { endedSince, stakesView } from './stakes.ts';
import { outweighsFee } from './worth.ts';

const price = (denom, average) => ({ denom, low: average, average, high: average });
const CHAIN = {
  id: 'hub-1',
  stakeDenom: 'uatom',
  assets: ['uatom', 'uusdc', 'unamed'].map((denom) => ({ denom, symbol: denom, decimals: 6 })),
  feeTokens: [price('uatom', '0.01'), price('uusdc', '0.1')],
};
const coins = (amounts) => Object.entries(amounts).map(([denom, amount]) => ({ denom, amount }));

test.each([
  [{ uatom: 1001n }, true],
  [{ uatom: 1000n }, false],
  [{ uusdc: 10_001n }, true],
  [{ uusdc: 9000n }, false],
  [{ uatom: 600n, uusdc: 6000n }, true],
  [{ uatom: 600n, unamed: 10n ** 9n }, false],
  [{ unamed: 1n }, true],
  [{ spam: 10n ** 30n }, false],
])('rewards of %o outweigh a fee of 1000 uatom: %s', (rewards, worth) => {
  expect(outweighsFee(coins(rewards), { amount: coins({ uatom: 1000n }), gasLimit: 100_000n }, CHAIN)).toBe(worth);
});

test('an unstaking has ended if it is gone after its time, and is told of for a week', () => {
  const [due, held, cancelled] = [10n, 10n, 30n].map((completionTime, id) => ({
    id,
    amount: 1n + BigInt(id),
    completionTime,
  }));
  const ended = endedSince({ unstakings: [due, held, cancelled], ended: [] }, [held], 20n);
  expect(ended).toEqual([{ amount: 1n, noticedAt: 20n }]);
  expect(endedSince({ unstakings: [], ended }, [], 6n * DAY)).toEqual(ended);
  expect(endedSince({ unstakings: [], ended }, [], 8n * DAY)).toEqual([]);
});

describe('an address’s figures', () => {
  const balances = vi.spyOn(balancesRoutes['balances.view'], 'handle');
  const stakes = vi.spyOn(stakesView, 'handle');
  const balancesAt = (height, amount) => ({
    last: { basis: { height }, value: { coins: [{ denom: 'uatom', amount, spendable: amount }], complete: true } },
  });
  const stakesAt = (height, amount, staked, readAt = Date.now()) => {
    const summary = {
      balance: { denom: 'uatom', amount },
      staked,
      unstakings: [],
      rewards: { total: [], validators: 0 },
    };
    return { last: { basis: { height }, value: { summary, readAt } } };
  };
  const given = (saved, fresh) => stakes.mockImplementation(async (params) => (params.fresh ? fresh : saved));
  const read = (openedAt = 0) => holderOf(CHAIN, { id: 'a', name: 'A', address: 'mine' }, { openedAt });
  const readsOfStakes = () => stakes.mock.calls.filter(([{ fresh }]) => fresh).length;
  beforeEach(() => {
    stakes.mockReset();
    balances.mockReset().mockResolvedValue(balancesAt(20n, 100n));
  });

  test.each([
    ['are recent', 60_000, 0, 0],
    ['are old', 6 * 60_000, 0, 1],
    ['are from before Home opened', 60_000, Date.now(), 1],
    ['are from a clock that was ahead', -60_000, 0, 1],
  ])('where the saved stakes %s', async (_, age, openedAt, reads) => {
    given(stakesAt(10n, 100n, 5n, Date.now() - age), stakesAt(20n, 100n, 5n));
    await read(openedAt);
    expect(readsOfStakes()).toBe(reads);
  });

  test('tokens that were staked elsewhere since are not lost from the total', async () => {
    given(stakesAt(10n, 130n, 5n), stakesAt(20n, 100n, 35n));
    expect((await read()).holder).toMatchObject({ positions: [{ available: 100n, staked: 35n }], outdated: false });
  });

  test('nor counted twice, where the balance is the older', async () => {
    given({}, stakesAt(21n, 70n, 30n));
    balances.mockResolvedValueOnce(balancesAt(20n, 100n)).mockResolvedValue(balancesAt(22n, 70n));
    expect((await read()).holder.positions).toEqual([{ denom: 'uatom', available: 70n, staked: 30n }]);
  });

  test('stakes that cannot be read leave the balance, and a gap', async () => {
    given({}, { problem: { code: 'timeout' } });
    expect(await read()).toMatchObject({
      holder: { positions: [{ available: 100n }], gaps: ['stakes'] },
      problem: { code: 'timeout' },
    });
  });
});
