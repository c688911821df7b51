import { type ChainNode, contractOf } from '../../core/chains/index.ts';
import { contractAsset } from '../../core/chains/naming.ts';
import type { TrustStatus } from '../../core/light/index.ts';
import { statusOfRecord } from '../trust/record-status.ts';
import { trustStorageOf } from '../trust/store.ts';
import { disconnect, withChainMutex } from './connections.ts';
import { type Offer, offers } from './offers.ts';
import {
  addsTo,
  allChains,
  builtInChain,
  type ChainSetup,
  repairChains,
  savedSetups,
  saveSetup,
  upToDate,
} from './settings.ts';

/** A chain from a backup, as it would be if the user agreed. */
export interface RestoredChain {
  id: string;
  name: string;
  enabled: boolean;
  /** Whether its nodes are other than the built-in list's. */
  ownNodes: boolean;
  nodes: ChainNode[];
  trustedNode: string | undefined;
  trust: TrustStatus['state'];
  /** The height of the pinned block. */
  pin: bigint | undefined;
}

/** A file's pins and names must not stand unseen behind a familiar name. Vouchers get their origins by proof again. */
async function believed({ vouchers: _, ...setup }: ChainSetup): Promise<ChainSetup> {
  if (setup.origin === 'added') return setup;
  const { ownChannels: _pins, tokens, ...unpinned } = setup;
  if (!tokens) return unpinned;
  const chains = (await allChains()).map(({ chain }) => chain);
  const renamed = tokens.flatMap(({ denom, symbol, decimals }) => {
    const contract = contractOf(denom);
    const [ownSymbol = ''] = symbol.split(' (');
    return contract ? [contractAsset(setup.chain.id, contract, { symbol: ownSymbol, decimals }, chains)] : [];
  });
  return { ...unpinned, tokens: renamed };
}

/** What agreeing would store. A setup or a trust record that is already here wins over the backup's. */
async function outcomeOf({ setup, trust }: Offer): Promise<Offer | undefined> {
  const { id } = setup.chain;
  const here = await savedSetups();
  if (!addsTo(here, setup)) return undefined;
  const own = here.find(({ chain }) => chain.id === id);
  return {
    setup: upToDate(own ? { ...own, enabled: true } : await believed(setup)),
    trust: (await trustStorageOf(id).load()) ?? trust,
  };
}

async function describe({ setup, trust }: Offer): Promise<RestoredChain> {
  const { chain, enabled, origin, ownNodes, trustedNode, checkpoint } = setup;
  const { state, root } = await statusOfRecord(chain.id, trust);
  const isListed = origin === 'built-in' && builtInChain(chain.id) && !ownNodes && !trustedNode;
  return {
    ...{ id: chain.id, name: chain.name, nodes: chain.nodes, enabled, ownNodes: !isListed, trustedNode },
    trust: state,
    pin: state === 'unset' ? checkpoint?.height : root?.kind === 'pinned' ? root.height : undefined,
  };
}

/** The chains that wait for the user's answer. It asks no node. */
export async function restoredChains(): Promise<RestoredChain[]> {
  const outcomes = await Promise.all((await offers.get()).map(outcomeOf));
  return Promise.all(outcomes.filter((outcome) => outcome !== undefined).map(describe));
}

/** Stores the chosen chains, and drops the others. If it is cut short, those that are not yet stored still wait. */
export async function acceptRestored(chainIds: string[]): Promise<void> {
  const chosen = (await offers.get()).filter(({ setup }) => chainIds.includes(setup.chain.id));
  if (chosen.length > 0) await repairChains();
  for (const offer of chosen) {
    const { id } = offer.setup.chain;
    await withChainMutex(id, async () => {
      const outcome = await outcomeOf(offer);
      if (!outcome) return;
      disconnect(id);
      // The pin goes first, so that the chain is never on without it.
      const storage = trustStorageOf(id);
      if (outcome.trust !== undefined && (await storage.load()) === undefined) await storage.save(outcome.trust);
      await saveSetup(id, outcome.setup);
    });
  }
  await offers.erase();
}
