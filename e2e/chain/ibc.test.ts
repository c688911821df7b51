import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { askNode, startProxy } from '../../devnet/liar/proxy.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { linkChains, type Relayer } from '../../devnet/relayer.ts';
import { fromHex, fromUtf8, toHex } from '../../src/core/bytes.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { followTransfers } from '../../src/core/ibc/follow.ts';
import { assertGenuine } from '../../src/core/ibc/genuine.ts';
import { checkRoute, findRoute } from '../../src/core/ibc/route.ts';
import { originOf, withVouchers } from '../../src/core/ibc/vouchers.ts';
import { inventedHash } from '../../src/core/light/testing/signing.ts';
import { readChannelEnd, readConsensusStates } from '../../src/core/state/ibc.ts';
import { readTrace } from '../../src/core/state/ibc-traces.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { blockOf, clientForger, quickChain, transfer, voucherDenom } from '../support/ibc.ts';

const SHORT_TRUST_SECONDS = 20;

// Each real chain has a double with its id and other keys. The real ones are first joined to each other's doubles, so
// that their two `channel-0`s seem in every way to be each other's ends.
let home: PrivateChain;
let away: PrivateChain;
let falseHome: PrivateChain;
let falseAway: PrivateChain;
let impostor: Relayer;
let real: Relayer;
let shortLived: Relayer;
let homeClient: ChainClient;
let awayClient: ChainClient;
let alice: Account;
let bob: Account;

beforeAll(async () => {
  [home, away, falseHome, falseAway] = await Promise.all([
    quickChain(),
    quickChain(SECOND_CHAIN),
    quickChain(),
    quickChain(SECOND_CHAIN),
  ]);
  [impostor] = await Promise.all([linkChains(home, falseAway), linkChains(away, falseHome)]);
  await falseHome.stop();
  // One that is never completed, so that the real channel has another id at each end.
  await impostor.link.endA.client.channelOpenInit('transfer', 'transfer', 1, 'connection-0', 'ics20-1');
  [real, shortLived, alice, bob] = await Promise.all([
    linkChains(home, away),
    linkChains(home, away, { trustingSeconds: SHORT_TRUST_SECONDS }),
    home.fundedAccount(),
    away.fundedAccount(),
  ]);
  [homeClient, awayClient] = [clientOf(home), clientOf(away)];
  await away.waitForBlocks(1);
});

afterAll(async () => {
  for (const client of [homeClient, awayClient]) client?.light.close();
  await Promise.all([home, away, falseHome, falseAway].map((chain) => chain?.stop()));
});

function pinning(client: ChainClient, chainId: string, [channel, counterpartyChannel]: string[]): ChainClient {
  return { ...client, chain: { ...client.chain, channels: [{ chainId, channel, counterpartyChannel }] } };
}
const pinnedHome = () => pinning(homeClient, away.chainId, real.channels);
const pinnedAway = () => pinning(awayClient, home.chainId, real.channels.toReversed());

async function standing(from: ChainClient, hash: string, to: ChainClient) {
  const { value, basis } = await followTransfers(from, fromHex(hash), async () => to);
  const [{ fate, refunded, fateBasis }] = value.transfers;
  expect([basis.kind, fateBasis.kind]).toEqual(['proven', 'proven']);
  return { fate, refunded };
}

const TRAVELLING = { fate: 'travelling', refunded: false };
const DELIVERED = { fate: 'delivered', refunded: false };

describe('choosing a channel', () => {
  test('a real channel is accepted, pinned or checked', async () => {
    const [channel, farChannel] = real.channels;
    expect(await findRoute(pinnedHome(), awayClient)).toEqual({ channel, farChannel, trust: 'pinned' });
    expect(await checkRoute(homeClient, awayClient, channel)).toEqual({ channel, farChannel, trust: 'checked' });
  });

  test('a channel whose client only claims the other chain’s id is refused, though both ends agree', async () => {
    await expect(checkRoute(homeClient, awayClient, 'channel-0')).rejects.toMatchObject({
      code: 'ibc-impostor',
      message: expect.stringContaining('never made'),
    });
  });

  test.each([
    ['channel-1', 'ibc-closed'],
    ['channel-99', 'ibc-no-channel'],
  ])('%s is refused as %s', async (channel, code) => {
    await expect(checkRoute(homeClient, awayClient, channel)).rejects.toMatchObject({ code });
  });

  test('a channel to one chain is refused for another', async () => {
    await expect(checkRoute(homeClient, homeClient, real.channels[0])).rejects.toMatchObject({
      code: 'ibc-other-chain',
    });
  });

  test('a pin that the other chain does not bear out is refused', async () => {
    const wrong = pinning(homeClient, away.chainId, [real.channels[0], 'channel-0']);
    await expect(findRoute(wrong, awayClient)).rejects.toMatchObject({ code: 'ibc-impostor' });
  });

  test('one node’s word cannot check a channel', async () => {
    const trusting = clientOf(away, { trustNode: true });
    await expect(checkRoute(homeClient, trusting, real.channels[0])).rejects.toMatchObject({ code: 'ibc-uncheckable' });
  });
});

describe('a transfer', () => {
  test('goes to the second chain and back, proven at each step', async () => {
    const [channel, farChannel] = real.channels;
    const out = await transfer(home, alice, { channel, to: bob.address, coin: '700usxt' });
    expect(await standing(pinnedHome(), out, awayClient)).toEqual(TRAVELLING);
    await real.link.relayAll();
    await expect.poll(() => standing(pinnedHome(), out, awayClient)).toEqual(DELIVERED);

    const voucher = voucherDenom(`transfer/${farChannel}/usxt`);
    expect((await away.balances(bob.address))[voucher]).toBe(700n);
    const { value: trace } = await awayClient.read((state) => readTrace(state, voucher));
    expect(trace).toEqual({ base: 'usxt', hops: [{ port: 'transfer', channel: farChannel }] });
    const named = withVouchers(pinnedAway().chain, [homeClient.chain]);
    expect(named.assets).toContainEqual({
      denom: voucher,
      symbol: 'SXT',
      decimals: 6,
      origin: { chainId: homeClient.chain.id, denom: homeClient.chain.stakeDenom },
    });

    // The way back is the way it came, and needs no pin.
    expect(await findRoute(awayClient, homeClient, farChannel)).toMatchObject({ channel: farChannel });
    const carol = home.newAccount();
    const back = await transfer(away, bob, { channel: farChannel, to: carol.address, coin: `300${voucher}` });
    expect(await standing(awayClient, back, homeClient)).toEqual(TRAVELLING);
    await real.link.relayAll();
    await expect.poll(() => standing(awayClient, back, homeClient)).toEqual(DELIVERED);
    expect(await home.balances(carol.address)).toEqual({ usxt: 300n });
  });

  test('is not delivered on a node’s proof of another packet', async () => {
    const hash = await transfer(home, alice, { channel: real.channels[0], to: bob.address, coin: '1usxt' });
    const swap = (data = '') =>
      data.toUpperCase().replace(toHex(fromUtf8('sequences/2')), toHex(fromUtf8('sequences/1')));
    const answer = ({ method, params }) =>
      askNode(away.nodes[0], {
        method,
        params: method === 'abci_query' ? { ...params, data: swap(params.data) } : params,
      });
    const liar = await startProxy(away.nodes[0], { conduct: { answer }, latencyMs: 0, requests: [] });
    const deceived = clientOf(away, { urls: [liar.url] });
    onTestFinished(() => Promise.all([liar.stop(), deceived.light.close()]).then());

    await expect(standing(pinnedHome(), hash, deceived)).rejects.toMatchObject({
      code: 'proof-wrong-key',
      node: liar.url,
    });
    expect(await standing(pinnedHome(), hash, awayClient)).toEqual(TRAVELLING);
  });

  test('shows its refund, when it times out and when it is refused', async () => {
    const [channel] = real.channels;
    const dave = await home.fundedAccount({ usxt: 1_000_000n, agold: 50n });
    const late = await transfer(home, dave, { channel, to: bob.address, coin: '20agold', seconds: 2 });
    const misaddressed = await transfer(home, dave, { channel, to: alice.address, coin: '30agold' });
    await expect.poll(() => standing(pinnedHome(), late, awayClient)).toEqual({ fate: 'timed-out', refunded: false });
    expect((await home.balances(dave.address)).agold).toBeUndefined();

    const stopRelayer = real.start();
    onTestFinished(stopRelayer);
    await expect.poll(() => standing(pinnedHome(), late, awayClient)).toEqual({ fate: 'timed-out', refunded: true });
    await expect
      .poll(() => standing(pinnedHome(), misaddressed, awayClient))
      .toEqual({ fate: 'refused', refunded: true });
    expect((await home.balances(dave.address)).agold).toBe(50n);
  });

  test('over the false channel is not followed, and what comes in over it is not named', async () => {
    const mallory = await falseAway.fundedAccount();
    const [sent] = await Promise.all([
      transfer(home, alice, { channel: 'channel-0', to: bob.address, coin: '1usxt' }),
      transfer(falseAway, mallory, { channel: 'channel-0', to: alice.address, coin: '5umer' }),
    ]);
    await expect(standing(pinnedHome(), sent, awayClient)).rejects.toMatchObject({ code: 'ibc-impostor' });

    await impostor.link.relayAll();
    await home.waitForBlocks(1);
    const counterfeit = voucherDenom('transfer/channel-0/umer');
    expect((await home.balances(alice.address))[counterfeit]).toBe(5n);
    const { chain } = pinnedHome();
    const { value: trace } = await homeClient.read((state) => readTrace(state, counterfeit));
    expect(trace && originOf(trace, chain, [awayClient.chain])).toEqual({
      base: 'umer',
      hops: [{ channel: 'channel-0' }],
    });
    const named = withVouchers(chain, [awayClient.chain]).assets.filter(({ symbol }) => symbol === 'MER');
    expect(named.map(({ denom }) => denom)).toEqual([voucherDenom(`transfer/${real.channels[0]}/umer`)]);
  });
});

describe('a client that goes bad', () => {
  test('a real one is refused once it keeps more headers than are checked', async () => {
    const { value: end } = await homeClient.read((state) => readChannelEnd(state, real.channels[0]));
    const client = end?.client ?? expect.unreachable();
    const { value: kept } = await homeClient.read((state) => readConsensusStates(state, client.id, 40));
    const { consensus_state_heights } = await home.cli.query('ibc', 'client', 'consensus-state-heights', client.id);
    expect(kept.items).toHaveLength(consensus_state_heights.length);
    await assertGenuine(homeClient, client, awayClient, kept.items.length);
    await expect(assertGenuine(homeClient, client, awayClient, kept.items.length - 1)).rejects.toMatchObject({
      code: 'ibc-uncheckable',
    });
  });

  test('a false one is still refused when its newest header is a copy of a real one', async () => {
    const forge = await clientForger(impostor, falseAway);
    await away.waitForHeight((await falseAway.height()) + 1n);
    const { height, time, appHash, nextValidatorsHash } = (await blockOf(away, (await away.height()) - 1n)).header;
    await forge({ height, time, appHash, nextValidatorsHash });
    await home.waitForBlocks(1);

    const { value: end } = await homeClient.read((state) => readChannelEnd(state, 'channel-0'));
    expect(end?.client.latestHeight.revisionHeight).toBe(height);
    const { value: kept } = await homeClient.read((state) => readConsensusStates(state, '07-tendermint-0', 40));
    expect(kept.items).toContainEqual(expect.objectContaining({ timestamp: time, root: { hash: appHash } }));
    await expect(checkRoute(homeClient, awayClient, 'channel-0')).rejects.toMatchObject({ code: 'ibc-impostor' });
  });

  test('an expired one is refused, and a search passes over it and the false one', async () => {
    const expired = pinning(homeClient, away.chainId, shortLived.channels);
    const verdict = () =>
      findRoute(expired, awayClient).then(
        ({ trust }) => trust,
        ({ code }) => code,
      );
    await expect.poll(verdict).toBe('ibc-expired');
    await expect
      .poll(async () => (await home.cli.query('ibc', 'client', 'status', shortLived.link.endA.clientID)).status)
      .toBe('Expired');
    expect(await findRoute(homeClient, awayClient)).toMatchObject({ channel: real.channels[0], trust: 'checked' });
  });

  test('a frozen one is refused, from either side', async () => {
    const forge = await clientForger(real, away);
    await forge({});
    await forge({ appHash: inventedHash('another history') });
    await home.waitForBlocks(1);
    expect(await home.cli.query('ibc', 'client', 'status', real.link.endA.clientID)).toEqual({ status: 'Frozen' });
    await expect(findRoute(pinnedHome(), awayClient)).rejects.toMatchObject({ code: 'ibc-frozen' });
    await expect(findRoute(pinnedAway(), homeClient)).rejects.toMatchObject({ code: 'ibc-frozen' });
  });
});
