import { chainFamilyOf } from '../chains/index.ts';
import { atomOne } from './atomone.ts';
import { babylon } from './babylon.ts';
import { celestia } from './celestia.ts';
import { cosmosHub } from './cosmos-hub.ts';
import { injective } from './injective.ts';
import { neutron } from './neutron.ts';
import { noble } from './noble.ts';
import { osmosis } from './osmosis.ts';
import type { Profile, Support } from './profile.ts';
import { provenance } from './provenance.ts';
import { akash, dydx, SMALL } from './small.ts';
import { terra, terraClassic } from './terra.ts';

export type * from './profile.ts';

const MAIN = [cosmosHub, osmosis, celestia, injective, noble, dydx, neutron, akash];

export const PROFILES: Profile[] = [...MAIN, atomOne, babylon, provenance, terra, terraClassic, ...SMALL];

/** The chains that onboarding offers, and that lead the built-in list. */
export const MAIN_CHAIN_IDS = MAIN.flatMap(({ chains }) => chains);

/** A test network whose ID looks like a revision of its main one's. */
export const mimicsMainnet = (chainId: string): boolean =>
  PROFILES.some(
    ({ chains, testnets }) => testnets?.includes(chainId) && chains.map(chainFamilyOf).includes(chainFamilyOf(chainId)),
  );

const byFamily = new Map(
  PROFILES.flatMap((profile) =>
    [...profile.chains, ...(profile.testnets ?? [])].map((id) => [chainFamilyOf(id), profile] as const),
  ),
);

/** An empty one for a chain with no known ways of its own. */
export const profileOf = (chainId: string): Profile => byFamily.get(chainFamilyOf(chainId)) ?? { chains: [] };

/** What was tried on one ID says nothing of another revision, nor of a test network. */
export const supportOf = (chainId: string): Support =>
  PROFILES.find(({ chains }) => chains.includes(chainId))?.support ?? 'unchecked';

/** The first profile with this quirk whose module the chain has. No node can fake or hide a module. */
export async function provenQuirk<K extends 'rewards' | 'txTree' | 'gov'>(
  state: { moduleVersion(name: string): Promise<number | undefined> },
  quirk: K,
): Promise<Profile[K] | undefined> {
  const having = PROFILES.filter((profile) => profile[quirk]);
  const versions = await Promise.all(having.map(({ module }) => module && state.moduleVersion(module)));
  return having.find((_, at) => versions[at] !== undefined)?.[quirk];
}

export const validatorPrefixesOf = (prefix: string): { operator: string; consensus: string } =>
  PROFILES.find(({ prefixes }) => prefixes?.account === prefix)?.prefixes ?? {
    operator: `${prefix}valoper`,
    consensus: `${prefix}valcons`,
  };
