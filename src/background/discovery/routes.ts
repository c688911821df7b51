import * as v from 'valibot';
import { type Chain, ChainIdSchema } from '../../core/chains/index.ts';
import { supportOf } from '../../core/profiles/index.ts';
import { allChains, findChain, switchChain } from '../chains/index.ts';
import { MAX_CHAINS } from '../chains/setup.ts';
import { type Adoption, adoptDerivations, unlockedRoute } from '../keyring/index.ts';
import { noParams, text } from '../route.ts';
import { type ChainResult, type Find, progress } from './progress.ts';
import { type Reach, reachOf } from './reach.ts';
import { endOf, MAX_INDEXES } from './scan.ts';
import { isSearching, search, stopSearch } from './search.ts';

const chainIds = v.pipe(v.array(ChainIdSchema), v.maxLength(2 * MAX_CHAINS));
const Chosen = v.pipe(
  v.array(v.object({ chainId: ChainIdSchema, address: text(200) })),
  v.maxLength(100 * MAX_INDEXES),
);

/** The chains that can be searched: the user's own, and the rest of the built-in list. */
async function scopes(): Promise<Record<'mine' | 'others', string[]>> {
  const readable = (await allChains()).filter(({ chain }) => supportOf(chain.id) !== 'signing-only');
  const mine = readable.filter(({ enabled, origin }) => enabled || origin === 'added');
  const others = readable.filter((setup) => !mine.includes(setup));
  return { mine: mine.map(({ chain }) => chain.id), others: others.map(({ chain }) => chain.id) };
}

interface FoundChain extends Pick<Chain, 'id' | 'name' | 'assets'> {
  coinType: number | undefined;
  /** `isNew`: accepting it adds an account or switches the chain on. */
  finds: (Find & { reach: Reach; isNew: boolean })[];
}

interface Report {
  searching: boolean;
  /** Counts of chains. */
  total: number;
  left: number;
  failed: { id: string; name: string; failure: string }[];
  chains: FoundChain[];
}

async function offer({ id, name, finds }: ChainResult): Promise<FoundChain> {
  const setup = await findChain(id);
  const held = new Set(finds.flatMap(({ coins }) => coins.map(({ denom }) => denom)));
  return {
    id,
    name,
    coinType: setup?.chain.coinType,
    assets: setup?.chain.assets.filter(({ denom }) => held.has(denom)) ?? [],
    finds: finds.map((find) => {
      const reach = reachOf(find, finds);
      return { ...find, reach, isNew: reach === 'has' ? !setup?.enabled : reach !== 'manual' };
    }),
  };
}

async function report(): Promise<Report> {
  // Asked first, so that results from before the search ended are never given as its last.
  const searching = isSearching();
  const results = await progress.get();
  const end = endOf(Math.max(-1, ...results.map(({ highest }) => highest)));
  return {
    searching,
    total: results.length,
    failed: results.flatMap(({ id, name, failure }) => (failure === undefined ? [] : [{ id, name, failure }])),
    left: results.filter(({ reached, failure }) => failure === undefined && reached < end).length,
    chains: await Promise.all(results.filter(({ finds }) => finds.length > 0).map(offer)),
  };
}

async function accept(chosen: v.InferOutput<typeof Chosen>): Promise<void> {
  await stopSearch();
  const [adoptions, chains]: [Adoption[], Set<string>] = [[], new Set()];
  for (const { id, finds } of await progress.get()) {
    const chain = (await findChain(id))?.chain;
    for (const find of finds) {
      if (!chain || !chosen.some(({ chainId, address }) => chainId === id && address === find.address)) continue;
      chains.add(id);
      const [reach, { derivation }] = [reachOf(find, finds), find];
      if (derivation && (reach === 'index' || reach === 'whole-path')) {
        adoptions.push({ chain, derivation, wholePath: reach === 'whole-path' });
      }
    }
  }
  await adoptDerivations(adoptions);
  for (const id of chains) await switchChain(id, true);
  await progress.erase();
}

export const discoveryRoutes = {
  'discovery.scopes': unlockedRoute(noParams, scopes),
  /** The user's consent covers exactly these chains. Without any, the last search goes on, failed chains included. */
  'discovery.start': unlockedRoute(v.object({ chainIds: v.optional(chainIds) }), (p) => search(p.chainIds)),
  'discovery.stop': unlockedRoute(noParams, stopSearch),
  'discovery.report': unlockedRoute(noParams, report),
  'discovery.accept': unlockedRoute(v.object({ chosen: Chosen }), (p) => accept(p.chosen)),
};
