import * as v from 'valibot';
import { builtInChains } from '../../core/chains/built-in.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { soundEntries } from '../record-format.ts';
import { readableOf, type Stored, storedRecord } from '../storage.ts';
import { neighboursFor } from './neighbours.ts';
import { offerChains } from './offers.ts';
import { withChannels, withoutChannels } from './own-channels.ts';
import { type ChainSetup, MAX_CHAINS, SetupSchema } from './setup.ts';

export type { ChainSetup };

/** The chains that the user has touched, in the order in which they were. */
const stored: Stored<ChainSetup[]> = storedRecord<ChainSetup[]>({
  name: 'chains',
  area: 'disk',
  version: 1,
  schema: v.pipe(v.array(SetupSchema), v.maxLength(MAX_CHAINS)),
  initial: () => [],
  salvage: soundEntries(SetupSchema, MAX_CHAINS),
  goesWithWallet: false,
  backup: {
    async restore(setups, others) {
      const here = await readableOf(stored);
      return offerChains(
        setups.filter((setup) => addsTo(here, setup)),
        others,
      );
    },
  },
  repair: {
    title: 'Chains and nodes',
    loss: 'Chains that cannot be read are gone from Home, with the nodes that you chose. Switch them on or add them again, or restore a backup. Your tokens on them are not affected.',
    readable: true,
    after() {
      cached = undefined;
    },
  },
});

export const repairChains = (): Promise<void> => stored.repair();

/** The setups as they are stored. */
export const savedSetups = (): Promise<ChainSetup[]> => stored.get();

/** Whether a backup's setup brings anything: a chain that is not here, or one that was on and is off here. */
export function addsTo(here: ChainSetup[], restored: ChainSetup): boolean {
  const own = here.find(({ chain }) => chain.id === restored.chain.id);
  return !own || (restored.enabled && !own.enabled);
}

export const builtInChain = (chainId: string): Chain | undefined => builtInChains().find(({ id }) => id === chainId);

export function newSetup(chain: Chain, origin: ChainSetup['origin']): ChainSetup {
  return { chain, origin, enabled: false, ownNodes: origin === 'added', strategy: 'fastest' };
}

/** An update brings new tokens, prices and nodes. It never changes an address, or which node is trusted. */
export function upToDate(setup: ChainSetup): ChainSetup {
  const { chain, origin, ownNodes, trustedNode } = setup;
  const listed = origin === 'built-in' ? builtInChain(chain.id) : undefined;
  if (!listed) return setup;
  const { prefix, coinType, keyType } = chain;
  const keys = keyType === listed.keyType ? listed : chain;
  const standardCoinTypes = [...new Set([chain, keys].flatMap((each) => each.standardCoinTypes ?? []))];
  return {
    ...setup,
    chain: {
      ...listed,
      ...(standardCoinTypes.length > 0 && { standardCoinTypes }),
      ...{ prefix, coinType, keyType, pubKeyTypeUrl: keys.pubKeyTypeUrl },
      altCoinTypes: [...new Set([...chain.altCoinTypes, ...keys.altCoinTypes])],
      nodes: ownNodes || trustedNode ? chain.nodes : listed.nodes,
    },
  };
}

/** A list's own entry keeps its name, and gains a proven origin. */
function withOwnTokens(chain: Chain, { tokens = [], vouchers = [] }: ChainSetup): Chain {
  const assets = new Map(chain.assets.map((asset) => [asset.denom, asset]));
  for (const own of [...tokens, ...vouchers]) assets.set(own.denom, { ...own, ...assets.get(own.denom) });
  return { ...chain, assets: [...assets.values()] };
}

/** Setups as the rest of the wallet sees them: up to date, and with their neighbours' tokens and the user's own. */
function inUse(saved: ChainSetup[]): ChainSetup[] {
  const setups = saved.map(upToDate);
  const known = {
    added: [...neighboursFor('added', setups), ...builtInChains()],
    'built-in': [...neighboursFor('built-in', setups), ...builtInChains()],
  };
  const named = (setup: ChainSetup): Chain =>
    withOwnTokens(withChannels(setup.chain, setups, known[setup.origin]), setup);
  return setups.map((setup) => (setup.enabled ? { ...setup, chain: named(setup) } : setup));
}

let cached: Promise<ChainSetup[]> | undefined;

/** Nearly every request reads these, and only this file writes them. */
function touched(): Promise<ChainSetup[]> {
  cached ??= stored.get().then(inUse);
  return cached.catch((error: unknown) => {
    cached = undefined;
    throw error;
  });
}

/** The chains that the user added, then the built-in ones. */
export async function allChains(): Promise<ChainSetup[]> {
  const setups = await touched();
  const listed = builtInChains().map(
    (chain) => setups.find((setup) => setup.chain.id === chain.id) ?? newSetup(chain, 'built-in'),
  );
  return [...setups.filter((setup) => !listed.includes(setup)), ...listed];
}

/** Any chain that the wallet knows, whether it is switched on or not. */
export async function findChain(chainId: string): Promise<ChainSetup | undefined> {
  const setup = (await touched()).find(({ chain }) => chain.id === chainId);
  const listed = setup ? undefined : builtInChain(chainId);
  return listed ? newSetup(listed, 'built-in') : setup;
}

/** A site can suggest a chain under any free ID, even one that the user once had, but can never pin its root. */
export async function isPinnedByUser(chainId: string): Promise<boolean> {
  const setup = await findChain(chainId);
  return setup?.origin === 'added' && setup.checkpoint !== undefined;
}

export async function knownSetup(chainId: string): Promise<ChainSetup> {
  const setup = await findChain(chainId);
  if (!setup)
    throw new Fault('chain-unknown', `Sextant knows no chain with the ID ${chainId}.`, { values: { chainId } });
  return setup;
}

/** A setup to change and save. It lacks the names that are derived from other chains, which are never stored. */
export async function ownSetup(chainId: string): Promise<ChainSetup> {
  const saved = (await stored.get()).find(({ chain }) => chain.id === chainId);
  return saved ? upToDate(saved) : knownSetup(chainId);
}

export async function enabledSetup(chainId: string): Promise<ChainSetup> {
  const setup = await knownSetup(chainId);
  if (!setup.enabled) throw new Fault('chain-off', `${setup.chain.name} is switched off. Switch it on under Chains.`);
  return setup;
}

/** Throws `chain-unknown` or `chain-off` unless the chain is switched on. */
export const chainById = async (chainId: string): Promise<Chain> => (await enabledSetup(chainId)).chain;

export async function enabledChains(): Promise<Chain[]> {
  return (await touched()).filter(({ enabled }) => enabled).map(({ chain }) => chain);
}

/** Replaces a chain's setup in its place, or removes it. */
export function saveSetup(chainId: string, setup: ChainSetup | undefined): Promise<void> {
  return saveSetups((setups) => {
    const at = setups.findIndex(({ chain }) => chain.id === chainId);
    if (!setup) return withoutChannels(setups, chainId).filter((_, index) => index !== at);
    // Channels change without this chain's mutex, so the caller's may be out of date.
    const ownChannels = at < 0 ? setup.ownChannels : setups[at]?.ownChannels;
    const next = setups.toSpliced(at < 0 ? setups.length : at, 1, { ...setup, ...(ownChannels && { ownChannels }) });
    if (next.length > MAX_CHAINS)
      throw new Fault('too-many-chains', `Sextant holds at most ${MAX_CHAINS} chains.`, {
        values: { limit: MAX_CHAINS },
      });
    return next;
  });
}

export async function saveSetups(change: (setups: ChainSetup[]) => ChainSetup[]): Promise<void> {
  const saved = stored.update(change);
  // Whoever hears of the change and reads at once must wait for the new list, and not get the old.
  cached = saved.then(inUse, () => stored.get().then(inUse));
  await Promise.all([saved, touched()]);
}
