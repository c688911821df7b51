import { readFile, stat } from 'node:fs/promises';
import { equalBytes } from '../core/bytes.ts';
import { builtInChains } from '../core/chains/built-in.ts';
import { type Chain, MAX_NODES, SECP256K1_TYPE_URL } from '../core/chains/chain.ts';
import { decodeAddress } from '../core/chains/index.ts';
import { nodeAt } from '../core/chains/node-url.ts';
import { type Checkpoint, parseBlockHash, parseHeight } from '../core/checkpoint/checkpoint.ts';
import { MAX_GENESIS_BYTES, readGenesis } from '../core/checkpoint/genesis.ts';
import { createClient } from '../core/client.ts';
import { Fault } from '../core/fault.ts';
import { createGateway, type Gateway } from '../core/gateway/index.ts';
import { sharingHead } from '../core/gateway/shared-head.ts';
import { createLightClient, type LightClient, type TrustStorage } from '../core/light/index.ts';
import { createPool, type Fetch } from '../core/nodes/index.ts';
import * as p from '../core/proto/index.ts';
import { moduleAddress } from '../core/state/account.ts';
import { ModuleAccount } from '../core/state/account-types.ts';
import type { ChainState } from '../core/state/index.ts';
import { decodeFound, decodeStored, keyOf, required } from '../core/state/stored.ts';
import { systemClock as clock } from '../core/time.ts';
import type { Options } from './entry/index.d.mts';
import { nodeFetch } from './node-fetch.ts';
import { fileStorage } from './trust-store.ts';

const badOption = (message: string): Fault => new Fault('bad-option', message);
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

async function genesisIn(path: string): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size <= MAX_GENESIS_BYTES) return await readFile(path);
  } catch (error) {
    throw badOption(`The genesis file ${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
  throw badOption(`The genesis file is over ${MAX_GENESIS_BYTES / 2 ** 20} MiB. Give --trust-height and --trust-hash.`);
}

async function checkpointOf({ trustHeight, trustHash, genesis }: Options): Promise<Checkpoint | undefined> {
  if (trustHeight === undefined && trustHash === undefined) {
    return genesis === undefined ? undefined : readGenesis(await genesisIn(genesis));
  }
  if (genesis !== undefined) throw badOption('Give either --genesis, or --trust-height and --trust-hash.');
  if (trustHeight === undefined || trustHash === undefined)
    throw badOption('--trust-height and --trust-hash go together.');
  return { height: parseHeight(`${trustHeight}`), hash: parseBlockHash(trustHash) };
}

const ROOT_NEEDED = {
  unset: 'The trust store has no root for this chain yet.',
  lapsed: 'The trust store’s newest block is too old to go on from.',
  halted: 'This chain’s validators signed two conflicting blocks. Find out which side is right.',
  unreadable: 'The trust store is damaged, or is from a newer version.',
};

/** Flags that name the stored root change nothing, so a service may keep them long after that block has aged. */
async function settleRoot(light: LightClient, checkpoint: Checkpoint | undefined): Promise<void> {
  const { state, root } = await light.status();
  if (checkpoint) {
    const same = root && ('hash' in checkpoint ? equalBytes(checkpoint.hash, root.hash) : root.genesis);
    if (!same || state !== 'active') await light.pin(checkpoint);
  } else if (state !== 'active') {
    const advice = 'Give --trust-height and --trust-hash of a recent block, or --genesis for a young chain.';
    throw new Fault(`trust-${state}`, `${ROOT_NEEDED[state]} ${advice}`);
  }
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
  const storage = trustStore && !trustNode ? fileStorage(trustStore, chain.id) : NO_STORAGE;
  const light = sharingHead(createLightClient({ chainId: chain.id, pool, clock, storage }), clock);
  try {
    if (!trustNode) await settleRoot(light, checkpoint);
    const { value: prefix } = await createClient({ chain, pool, light, trustNode }).read(readPrefix);
    const client = createClient({ chain: { ...chain, prefix }, pool, light, trustNode });
    return createGateway(client, { unproven: allowUnproven });
  } catch (error) {
    light.close();
    throw error;
  }
}
