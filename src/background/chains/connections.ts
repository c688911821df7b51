import * as v from 'valibot';
import type { ChainNode } from '../../core/chains/index.ts';
import { type ChainClient, createClient } from '../../core/client.ts';
import { storedCode } from '../../core/failures/stored-code.ts';
import type { LieCode } from '../../core/fault.ts';
import { type Ban, createPool } from '../../core/nodes/index.ts';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { systemClock } from '../../core/time.ts';
import { soundEntries } from '../record-format.ts';
import { readableOf, storedFamily } from '../storage.ts';
import { closeLightClient, lightClientFor } from '../trust/index.ts';
import { priceChainIds } from './price-chains.ts';
import { type ChainSetup, enabledSetup, findChain, knownSetup } from './settings.ts';

/** A ban outlives its node's removal, so the record needs a bound of its own. */
const MAX_BANS = 256;

const BanSchema = v.object({ url: v.string(), code: storedCode<LieCode>(), message: v.string(), at: v.bigint() });

export const bans = storedFamily<Ban[]>({
  name: 'node-bans',
  area: 'disk',
  version: 1,
  schema: v.array(BanSchema),
  initial: () => [],
  salvage: soundEntries(BanSchema),
  goesWithWallet: false,
  backup: false,
  repair: {
    title: 'Banned nodes',
    loss: 'A node whose ban cannot be read is asked again. Its answers are checked like any other’s.',
    readable: true,
  },
});

export const network = { fetch: (url: string, init: RequestInit) => fetch(url, init), clock: systemClock };

/** Held to connect to a chain or to change it, so that nothing connects by settings that have just gone. */
export const withChainMutex = keyedMutex();

const connections = new Map<string, { client: ChainClient; ended: AbortController }>();

function nodesInUse({ chain, trustedNode }: ChainSetup): ChainNode[] {
  return chain.nodes.filter(({ url }) => trustedNode === undefined || url === trustedNode);
}

async function connect(setup: ChainSetup): Promise<ChainClient> {
  const { chain, strategy, checkpoint, trustedNode } = setup;
  const [record, ended] = [bans.at(chain.id), new AbortController()];
  const pool = createPool({
    ...network,
    // Work that is under way when a chain is switched off makes no further request.
    fetch: (url, init) => (ended.signal.aborted ? Promise.reject(ended.signal.reason) : network.fetch(url, init)),
    nodes: nodesInUse(setup),
    chainId: chain.id,
    strategy,
    bans: await readableOf(record),
    onBans(latest) {
      // If the disk is full the ban still holds until the background stops, and the next lie is caught like the first.
      if (!ended.signal.aborted) record.update(() => latest.slice(-MAX_BANS)).catch(ignore);
    },
  });
  const light = lightClientFor(chain, pool, checkpoint);
  const client = createClient({ chain, pool, light, trustNode: trustedNode !== undefined });
  connections.set(chain.id, { client, ended });
  return client;
}

/** Hold the chain's mutex to call it. */
export async function connectionTo(setup: ChainSetup): Promise<ChainClient> {
  return { ...(connections.get(setup.chain.id)?.client ?? (await connect(setup))), chain: setup.chain };
}

/** Throws unless the chain is switched on. Ask again for each piece of work, since a change of settings replaces it. */
export function clientFor(chainId: string): Promise<ChainClient> {
  return withChainMutex(chainId, async () => connectionTo(await enabledSetup(chainId)));
}

/** Also for a source of prices that is switched off. It is for headers and prices, and must be given no address. */
export function agreedClientFor(chainId: string): Promise<ChainClient> {
  return withChainMutex(chainId, async () => {
    const isSource = (await priceChainIds()).includes(chainId);
    return connectionTo(await (isSource ? knownSetup(chainId) : enabledSetup(chainId)));
  });
}

export const releaseIfOff = (chainId: string): Promise<void> =>
  withChainMutex(chainId, async () => {
    if (!(await findChain(chainId))?.enabled) disconnect(chainId);
  });

/** Aborted when the chain is switched off or removed, or its trusted node changes. */
export const connectionEnd = (chainId: string): AbortSignal =>
  connections.get(chainId)?.ended.signal ?? AbortSignal.abort();

export function disconnect(chainId: string): void {
  const connection = connections.get(chainId);
  connection?.ended.abort();
  connection?.client.pool.configure([], 'fastest');
  connections.delete(chainId);
  closeLightClient(chainId);
}

/** Gives a running connection new nodes or a new strategy, and keeps what it has learnt. */
export function reconfigure(setup: ChainSetup): void {
  connections.get(setup.chain.id)?.client.pool.configure(nodesInUse(setup), setup.strategy);
}

export async function pardon(chainId: string, url: string): Promise<void> {
  connections.get(chainId)?.client.pool.pardon(url);
  await bans.at(chainId).update((all) => all.filter((ban) => ban.url !== url));
}
