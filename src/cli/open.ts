import { builtInChains } from '../core/chains/built-in.ts';
import { type Chain, MAX_NODES, SECP256K1_TYPE_URL } from '../core/chains/chain.ts';
import { decodeAddress } from '../core/chains/index.ts';
import { nodeAt } from '../core/chains/node-url.ts';
import { createClient } from '../core/client.ts';
import { createGateway, type Gateway } from '../core/gateway/index.ts';
import { sharingHead } from '../core/gateway/shared-head.ts';
import { createLightClient, type TrustStorage } from '../core/light/index.ts';
import { createPool, type Fetch } from '../core/nodes/index.ts';
import * as p from '../core/proto/index.ts';
import { moduleAddress } from '../core/state/account.ts';
import { ModuleAccount } from '../core/state/account-types.ts';
import type { ChainState } from '../core/state/index.ts';
import { decodeFound, decodeStored, keyOf, required } from '../core/state/stored.ts';
import { systemClock as clock } from '../core/time.ts';
import type { Options } from './api.ts';
import { badOption } from './bad-option.ts';
import { nodeFetch } from './node-fetch.ts';
import { checkpointOf, settleRoot } from './root.ts';
import { fileStorage } from './trust-store.ts';

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');
const NO_STORAGE: TrustStorage = { load: async () => undefined, save: async () => undefined };

/** Asks no node. The prefix is proven later, and the gateway needs no keys, tokens or fees. */
export function chainOf({ chain: name, chainId, nodes: urls = [] }: Options): Chain {
  const builtIn = name && builtInChains().find((each) => each.id === name || plain(each.name) === plain(name));
  if (name && !builtIn) throw badOption(`No built-in chain is named "${name}". Give --chain-id and --node.`);
  const known = builtIn || undefined;
  const id = chainId ?? known?.id;
  if (!id) throw badOption('Give --chain-id, or --chain for a built-in chain.');
  if (known && known.id !== id) throw badOption(`${known.name} has the chain id ${known.id}, not ${id}.`);
  const given = [...new Map(urls.map(nodeAt).map((node) => [node.url, node])).values()];
  const nodes = given.length > 0 ? given : (known?.nodes ?? []);
  if (nodes.length === 0 || nodes.length > MAX_NODES) throw badOption(`Give --node, 1 to ${MAX_NODES} times.`);
  const keys = { coinType: 118, altCoinTypes: [], keyType: 'secp256k1' as const, pubKeyTypeUrl: SECP256K1_TYPE_URL };
  return { id, name: id, prefix: 'cosmos', ...keys, assets: [], feeTokens: [], channels: [], ...known, nodes };
}

/** Every chain has a fee collector, whose record spells its address out. */
async function readPrefix(state: ChainState): Promise<string> {
  const key = keyOf(0x01, decodeAddress(moduleAddress(state.prefix, 'fee_collector')).bytes);
  const { value } = required(decodeFound(p.Any, await state.get('acc', key)), 'auth');
  return decodeAddress(decodeStored(ModuleAccount, value).baseAccount.address).prefix;
}

/** Resolves once it has proven something of the chain. End with `client.light.close()`. */
export async function openGateway(options: Options, fetch: Fetch = nodeFetch): Promise<Gateway> {
  const { trustNode = false, trustStore, strategy, allowUnproven } = options;
  const chain = chainOf(options);
  const checkpoint = await checkpointOf(options);
  if (trustNode && checkpoint) throw badOption('--trust-node verifies nothing, so it takes no root of trust.');
  if (!trustNode && !trustStore) throw badOption('Give --trust-store, a folder that keeps what has been verified.');

  const pool = createPool({ nodes: chain.nodes, chainId: chain.id, strategy, fetch, clock });
  const stored = (name: string): TrustStorage =>
    trustStore && !trustNode ? fileStorage(trustStore, name) : NO_STORAGE;
  const light = sharingHead(createLightClient({ chainId: chain.id, pool, clock, storage: stored(chain.id) }), clock);
  try {
    if (!trustNode) await settleRoot(light, checkpoint, stored(`${chain.id}.genesis`));
    const { value: prefix } = await createClient({ chain, pool, light, trustNode }).read(readPrefix);
    const client = createClient({ chain: { ...chain, prefix }, pool, light, trustNode });
    return createGateway(client, { unproven: allowUnproven });
  } catch (error) {
    light.close();
    throw error;
  }
}
