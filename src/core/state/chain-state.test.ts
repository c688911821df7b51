import { describe, expect, test, vi } from 'vitest';
import { Unavailable } from '../fault.ts';
import { checkpointAt, outcomeOf } from '../light/testing/network.ts';
import type { RpcNode } from '../nodes/index.ts';
import { once } from '../promises.ts';
import { appWorld, TIP } from '../proofs/testing/world.ts';
import { DAY, HOUR } from '../time.ts';
import { AUTH } from './account.ts';
import { BANK, readCoin } from './bank.ts';
import type { ChainState } from './chain-state.ts';
import { DISTRIBUTION } from './distribution.ts';
import { GOV } from './gov.ts';
import { AUTHZ, FEEGRANT } from './grants.ts';
import { SLASHING } from './slashing.ts';
import { readDelegations, STAKING } from './staking.ts';
import { addressKey, keyOf } from './stored.ts';
import { ALICE, BOB, entry, legacyParams, OPERATOR, readerOf, SDK, stakingParams, storesOf } from './testing/stores.ts';

const readStake = (state: ChainState) => readCoin(state, ALICE, 'stake');

describe('an absence means "none" only under a confirmed layout', () => {
  test.each(Object.entries(SDK))('SDK %s is known', async (_, versions) => {
    const read = readerOf(storesOf(versions, { params: legacyParams({ 'staking/UnbondingTime': '1' }) }));
    expect(await read(readStake)).toEqual({ denom: 'stake', amount: 0n });
    expect(await read((state) => readDelegations(state, ALICE))).toEqual({ items: [], complete: true });
  });

  const { bank: _, ...withoutBank } = SDK['0.53'];
  test.each([
    ['an older version', storesOf({ ...withoutBank, bank: 1 })],
    ['a newer version', storesOf({ ...withoutBank, bank: 5 })],
    ['no version', storesOf(withoutBank)],
    ['a known version with its balances elsewhere', { ...storesOf(SDK['0.53']), bank: [entry(0x12, '1')] }],
  ])('%s is not provable', async (_, stores) => {
    expect(await outcomeOf(readerOf(stores)(readStake))).toBe('Fault not-provable');
  });

  const pair = keyOf(addressKey(ALICE), addressKey(OPERATOR));
  const [delegation] = storesOf({}).staking;
  test.each([
    [AUTH, []],
    [AUTH, [{ ...storesOf({}).acc[0], value: keyOf(0x0a, 0) }]],
    [BANK, [entry(keyOf(0x02, addressKey(BOB), 'stake'), 'ten')]],
    [BANK, [entry(keyOf(0x02, addressKey(BOB), 0x00), '1')]],
    [STAKING, []],
    [STAKING, [{ ...delegation, key: keyOf(0x31, pair) }]],
    [SLASHING, []],
    [SLASHING, [entry(keyOf(0x01, addressKey(ALICE)), keyOf(0x0a, BOB.length, BOB))]],
    [DISTRIBUTION, []],
    [DISTRIBUTION, [entry(keyOf(0x04, addressKey(ALICE)), '')]],
    [GOV, [entry(0x03, '1')]],
    [AUTHZ, [entry(keyOf(0x01, pair, '/type'), '')]],
    [FEEGRANT, [entry(keyOf(0x00, pair), '')]],
  ])('a store of another form is not provable (%#)', async (layout, entries) => {
    const read = readerOf({ ...storesOf(SDK['0.53']), [layout.store]: entries });
    expect(await outcomeOf(read((state) => state.module(layout).get(keyOf(0x77))))).toBe('Fault not-provable');
  });

  test('a chain without the module is not provable, and its node is not at fault', async () => {
    const { staking: _version, ...versions } = SDK['0.53'];
    const { staking: _store, ...stores } = storesOf(versions);
    const read = readerOf(stores);
    expect(await outcomeOf(read((state) => readDelegations(state, ALICE)))).toBe('Fault not-provable');
    expect(await outcomeOf(read(readStake))).toBe('passed');
  });

  test.each([
    ['to an unknown version', storesOf({ ...withoutBank, bank: 5 })],
    ['that moves the keys', { ...storesOf({ ...withoutBank, bank: 4 }), bank: [] }],
  ])('an upgrade %s is noticed in its first block', async (_, later) => {
    const { client, advance } = appWorld(storesOf({ ...withoutBank, bank: 3 }), { later });
    await client.read(readStake);
    advance(TIP + 2n);
    expect(await outcomeOf(client.read(readStake))).toBe('Fault not-provable');
  });

  test('a later read repeats only the version, and one of the same block not even that', async () => {
    const { client, node, advance } = appWorld(storesOf(SDK['0.53']));
    const storesAsked = async () => {
      node.queries.length = 0;
      await client.read((state) => Promise.all([readStake(state), readStake(state)]));
      return node.queries.map(({ path }) => path.split('/')[2]).sort();
    };
    await storesAsked();
    expect(await storesAsked()).toEqual(['bank']);
    advance(TIP + 1n);
    expect(await storesAsked()).toEqual(['bank', 'upgrade']);
  });

  test('"Trust this node" reads a chain without versions, but not one that is seen to differ', async () => {
    const { upgrade: _, ...stores } = storesOf({});
    const attempt = (bank = stores.bank) => outcomeOf(readerOf({ ...stores, bank }, { trustNode: true })(readStake));
    expect([await attempt(), await attempt([])]).toEqual(['passed', 'Fault not-provable']);
  });
});

describe('the light client’s unbonding time', () => {
  const nothing = async () => {};

  test('is proven along with the first read, and again an hour later', async () => {
    const later = storesOf(SDK['0.53'], { staking: [stakingParams(14n)] });
    const { client, advance, clientClock, light } = appWorld(storesOf(SDK['0.53']), { later });
    const afterRead = async () => {
      await client.read(nothing);
      return (await light.status()).unbondingTime;
    };
    expect(await afterRead()).toBe(21n * DAY);
    advance(TIP + 2n);
    expect(await afterRead()).toBe(21n * DAY);
    clientClock.time += HOUR;
    expect(await afterRead()).toBe(14n * DAY);
  });

  test('is not taken from an old height', async () => {
    const { client, light } = appWorld(storesOf(SDK['0.53']));
    await client.read(nothing, { height: 5n });
    expect((await light.status()).unbondingTime).toBeUndefined();
  });

  const withhold = (node: RpcNode) =>
    vi.spyOn(node, 'abciQuery').mockRejectedValue(new Unavailable('rpc-error', 'No.'));

  test('is asked of the next node when one withholds it, until it has been proven once', async () => {
    const { client, clientClock, light, nodes } = appWorld(storesOf(SDK['0.53']), { nodes: 2 });
    withhold(nodes[0].rpc);
    expect((await client.read(nothing)).basis.node).toBe(nodes[1].url);
    expect((await light.status()).unbondingTime).toBe(21n * DAY);
    clientClock.time += HOUR;
    expect((await client.read(nothing)).basis.node).toBe(nodes[0].url);
  });

  const shortened = { later: storesOf(SDK['0.53'], { staking: [stakingParams(14n)] }) };

  test('is proven again at once under a new root', async () => {
    const { client, advance, chain, light } = appWorld(storesOf(SDK['0.53']), shortened);
    await client.read(nothing);
    advance(TIP + 2n);
    await light.pin(checkpointAt(chain, TIP));
    await client.read(nothing);
    expect((await light.status()).unbondingTime).toBe(14n * DAY);
  });

  test('is dropped when the root changes while it is being proven', async () => {
    const { client, clientClock, advance, chain, light, node } = appWorld(storesOf(SDK['0.53']), shortened);
    await client.read(nothing);
    advance(TIP + 2n);
    clientClock.time += HOUR;
    const pinned = once(() => light.pin(checkpointAt(chain, TIP)));
    node.gate = (call) => call === 'commit latest' && pinned();
    await client.read(nothing);
    expect((await light.status()).unbondingTime).toBe(21n * DAY);
  });
});
