import * as v from 'valibot';
import { testNetworks } from '../../core/chains/built-in.ts';
import {
  AssetSchema,
  assetOf,
  ChainIdSchema,
  ChainSchema,
  ChannelIdSchema,
  DenomSchema,
  NodeSchema,
  nodeAt,
  parseAddress,
  parseNodeUrl,
  STRATEGIES,
} from '../../core/chains/index.ts';
import { CheckpointSchema } from '../../core/checkpoint/checkpoint.ts';
import { createPool, createRpcNode, describeChain, type NodeReport, type RpcNode } from '../../core/nodes/index.ts';
import { MAIN_CHAIN_IDS, supportOf } from '../../core/profiles/index.ts';
import { noParams, route, text } from '../route.ts';
import { readableOf } from '../storage.ts';
import { addChain, editNodes, removeChain, restoreNodes, setStrategy, switchChain, trustNode } from './changes.ts';
import { forgetChannel } from './channel-changes.ts';
import { checkChain, checkNode } from './checks.ts';
import { bans, clientFor, network, pardon } from './connections.ts';
import { addedSetup, editChain, nameToken, unnameToken } from './edits.ts';
import { acceptRestored, restoredChains } from './restore.ts';
import { allChains, builtInChain, chainById, enabledChains, findChain, knownSetup, ownSetup } from './settings.ts';
import { MAX_CHAINS } from './setup.ts';
import { keepWatching } from './subscriptions.ts';

const chainId = ChainIdSchema;
const url = text(1000);
const { operator, weight } = NodeSchema.entries;

const nodeOf = (typed: string): RpcNode => createRpcNode({ ...network, url: parseNodeUrl(typed) });

/** Every node of a chain, also those that are not in use. It asks none of them. */
async function reportNodes(id: string): Promise<NodeReport[]> {
  const { chain, enabled } = await knownSetup(id);
  const inUse = enabled ? (await clientFor(id)).pool.report() : [];
  const atRest = createPool({ ...network, nodes: chain.nodes, bans: await readableOf(bans.at(id)) }).report();
  return atRest.map((node) => inUse.find((used) => used.url === node.url) ?? node);
}

export const chainsRoutes = {
  'chains.list': route(noParams, async () =>
    (await allChains()).map(({ chain, enabled, origin, trustedNode }) => ({
      id: chain.id,
      name: chain.name,
      symbol: assetOf(chain.stakeDenom ?? chain.feeTokens[0]?.denom ?? '', chain).symbol,
      enabled,
      origin,
      unproven: trustedNode !== undefined,
      main: MAIN_CHAIN_IDS.includes(chain.id),
      support: origin === 'built-in' ? supportOf(chain.id) : undefined,
    })),
  ),
  'chains.enabled': route(noParams, enabledChains),
  'chains.get': route(v.object({ chainId }), async ({ chainId }) => {
    const { checkpoint: _, ...setup } = await knownSetup(chainId);
    return { ...setup, listed: setup.origin === 'built-in' && builtInChain(chainId) !== undefined };
  }),
  'chains.switch': route(v.object({ chainId, enabled: v.boolean() }), (p) => switchChain(p.chainId, p.enabled)),
  'chains.describe': route(v.object({ url }), (p) => describeChain(nodeOf(p.url))),
  'chains.check': route(v.object({ chain: ChainSchema }), ({ chain }) =>
    checkChain(
      chain,
      chain.nodes.map((node) => nodeOf(node.url)),
    ),
  ),
  'chains.testnets': route(noParams, async () => {
    const known = await allChains();
    return testNetworks().filter(({ id }) => !known.some(({ chain }) => chain.id === id));
  }),
  'chains.add': route(v.object({ chain: ChainSchema, checkpoint: v.optional(CheckpointSchema) }), (p) =>
    addChain(p.chain, p.checkpoint),
  ),
  'chains.own': route(v.object({ chainId }), async (p) => (await addedSetup(p.chainId)).chain),
  'chains.edit': route(v.object({ chain: ChainSchema }), (p) => editChain(p.chain)),
  'chains.nameToken': route(v.object({ chainId, asset: AssetSchema }), (p) => nameToken(p.chainId, p.asset)),
  'chains.unnameToken': route(v.object({ chainId, denom: DenomSchema }), (p) => unnameToken(p.chainId, p.denom)),
  'chains.restored': route(noParams, restoredChains),
  'chains.acceptRestored': route(v.object({ chainIds: v.pipe(v.array(chainId), v.maxLength(MAX_CHAINS)) }), (p) =>
    acceptRestored(p.chainIds),
  ),
  'chains.remove': route(v.object({ chainId }), (p) => removeChain(p.chainId)),
  'chains.watch': route(v.object({ chainId, address: text(200) }), async (p) =>
    keepWatching(p.chainId, parseAddress(p.address, await chainById(p.chainId))),
  ),

  'channels.list': route(v.object({ chainId }), async (p) => {
    const [{ chain }, own] = await Promise.all([knownSetup(p.chainId), ownSetup(p.chainId)]);
    const rows = chain.channels.map(async ({ chainId, channel, checked }) => {
      const isListed = own.chain.channels.some((listed) => listed.channel === channel);
      const standing = isListed ? ('listed' as const) : checked ? ('checked' as const) : ('pinned' as const);
      return { channel, standing, toName: (await findChain(chainId))?.chain.name ?? chainId };
    });
    // The user's own come first.
    return (await Promise.all(rows)).sort((a, b) => Number(a.standing === 'listed') - Number(b.standing === 'listed'));
  }),
  'channels.forget': route(v.object({ chainId, channel: ChannelIdSchema }), (p) => forgetChannel(p.chainId, p.channel)),

  'nodes.list': route(v.object({ chainId }), (p) => reportNodes(p.chainId)),
  'nodes.probe': route(v.object({ chainId }), async (p) => {
    // Each answer shows in `nodes.list` as it comes, so a node that hangs holds up nothing.
    void (await clientFor(p.chainId)).pool.probe();
  }),
  'nodes.check': route(v.object({ chainId, url }), (p) => checkNode(nodeOf(p.url), p.chainId)),
  'nodes.add': route(v.object({ chainId, url }), (p) => editNodes(p.chainId, (nodes) => [...nodes, nodeAt(p.url)])),
  'nodes.edit': route(v.object({ chainId, url, operator, weight }), ({ chainId, ...edited }) =>
    editNodes(chainId, (nodes) => nodes.map((node) => (node.url === edited.url ? edited : node))),
  ),
  'nodes.remove': route(v.object({ chainId, url }), (p) =>
    editNodes(p.chainId, (nodes) => nodes.filter((node) => node.url !== p.url)),
  ),
  'nodes.restore': route(v.object({ chainId }), (p) => restoreNodes(p.chainId)),
  'nodes.pardon': route(v.object({ chainId, url }), (p) => pardon(p.chainId, p.url)),
  'nodes.setStrategy': route(v.object({ chainId, strategy: v.picklist(STRATEGIES) }), (p) =>
    setStrategy(p.chainId, p.strategy),
  ),
  'nodes.trust': route(v.object({ chainId, url: v.optional(url) }), (p) => trustNode(p.chainId, p.url)),
};
