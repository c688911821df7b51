import { QueryClient, setupIbcExtension } from '@cosmjs/stargate';
import { Comet38Client } from '@cosmjs/tendermint-rpc';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { linkChains } from '../../devnet/relayer.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { get, type Served, serve } from '../support/gateway.ts';
import { quickChain, voucherDenom } from '../support/ibc.ts';
import { named, type Parity, parityOf, urlOf, WITH_GRPC } from '../support/parity.ts';

let chain: PrivateChain;
let other: PrivateChain;
let served: Served;
let parity: Parity;
let height: bigint;

const over = (base: string, ...channels: number[]) => ({
  base,
  trace: channels.map((channel) => ({ port_id: 'transfer', channel_id: `channel-${channel}` })),
});
const DENOMS = [over('uosmo', 7), over('uosmo', 12, 3), over('uosmo', 12), over('factory/osmo1x/tok', 0), over('a', 9)];
const PATH = 'transfer/channel-0/factory/osmo1x/tok';
const VOUCHER = voucherDenom(PATH);
const OPEN = { port_id: 'transfer', channel_id: 'channel-0' };

beforeAll(async () => {
  [chain, other] = await Promise.all([
    quickChain({ editGenesis: ({ app_state }) => Object.assign(app_state.transfer, { denoms: DENOMS }) }),
    quickChain(SECOND_CHAIN),
  ]);
  const { link } = await linkChains(chain, other);
  await link.endA.client.channelOpenInit('transfer', 'transfer', 1, 'connection-0', 'ics20-1');
  await other.stop();
  height = await chain.height();
  served = await serve(chain, WITH_GRPC);
  parity = parityOf(served, chain);
});
afterAll(async () => {
  await served?.stop();
  await Promise.all([chain?.stop(), other?.stop()]);
});

const compare = (name: string, values: Record<string, string>) => parity.everyWay(named(`ibc/${name}`), values, height);

test.for<[string, Record<string, string>, object]>([
  ['Denom', { hash: VOUCHER }, { denom: DENOMS[3] }],
  ['Denom', { hash: VOUCHER.slice(4).toLowerCase() }, { denom: DENOMS[3] }],
  ['DenomHash', { trace: PATH }, { hash: VOUCHER.slice(4) }],
  ['Denoms', {}, { pagination: { total: '5' } }],
  ['Channel', OPEN, { channel: { state: 'STATE_OPEN' } }],
  ['Channel', { ...OPEN, channel_id: 'channel-1' }, { channel: { state: 'STATE_INIT' } }],
  ['Channels', {}, { pagination: { total: '2' } }],
  ['ConnectionChannels', { connection: 'connection-0' }, { pagination: { total: '2' } }],
  ['ConnectionChannels', { connection: 'connection-5' }, { channels: [] }],
  ['ChannelClientState', OPEN, { identified_client_state: { client_state: { chain_id: SECOND_CHAIN.chainId } } }],
])('%s %j', async ([name, values, expected]) => {
  expect(await compare(name, values)).toMatchObject(expected);
});

test.for(['Denoms', 'Channels'])('pages of %s', async (name) => {
  for (const reverse of ['false', 'true']) {
    const page = { 'pagination.limit': name === 'Denoms' ? '3' : '1', 'pagination.reverse': reverse };
    const { next_key } = (await compare(name, page)).pagination;
    await compare(name, { ...page, 'pagination.key': next_key });
  }
});

test.for<[string, Record<string, string>, number]>([
  ['Denom', { hash: 'AB'.repeat(32) }, 404],
  ['Denom', { hash: 'uatom' }, 400],
  ['DenomHash', { trace: 'transfer/channel-5/uosmo' }, 404],
  ['Channel', { ...OPEN, channel_id: 'channel-9' }, 404],
  ['Channel', { ...OPEN, port_id: 'a!' }, 400],
  ['ChannelClientState', { ...OPEN, channel_id: 'channel-9' }, 404],
])('%s %j is refused as the node refuses it', async ([name, values, status]) => {
  const replies = await Promise.all([served.url, chain.rest].map((at) => get(at, urlOf(named(`ibc/${name}`), values))));
  expect(replies.map((reply) => reply.status)).toEqual([status, status]);
});

test('CosmJS reads the channels, and the older query for a trace outlives its node’s', async () => {
  const { ibc } = QueryClient.withExtensions(await Comet38Client.connect(served.url), setupIbcExtension);
  expect((await ibc.channel.allChannels()).channels.map(({ channelId }) => channelId)).toEqual([
    'channel-0',
    'channel-1',
  ]);
  const { body } = await get(served.url, `/ibc/apps/transfer/v1/denom_traces/${VOUCHER}`);
  expect(body).toEqual({ denom_trace: { path: 'transfer/channel-0', base_denom: 'factory/osmo1x/tok' } });
});
