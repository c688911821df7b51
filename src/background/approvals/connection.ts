import { type Chain, chainFamilyOf } from '../../core/chains/index.ts';
import { mimicsMainnet } from '../../core/profiles/index.ts';
import { allChains, findChain, plainName, switchChain } from '../chains/index.ts';
import { permit, siteAt } from '../sites/permissions.ts';

const familyOf = (chainId: string): string => (mimicsMainnet(chainId) ? chainId : chainFamilyOf(chainId));

/** The chain that a site means: as in Keplr, one that still says `example-3` gets `example-4`. */
export async function chainNamed(chainId: string): Promise<Chain | undefined> {
  const exact = await findChain(chainId);
  if (exact) return exact.chain;
  const family = (await allChains()).filter(({ chain }) => familyOf(chain.id) === familyOf(chainId));
  return (family.find(({ enabled }) => enabled) ?? family[0])?.chain;
}

/** Whether a site may learn unasked that the wallet has this chain. Those that the user added could identify them. */
export async function isKnownTo(site: string, chainId: string): Promise<boolean> {
  const { chainIds = [], listsChains = false } = (await siteAt(site)) ?? {};
  return (await allChains()).some(
    ({ chain, origin, enabled }) =>
      familyOf(chain.id) === familyOf(chainId) &&
      (origin === 'built-in' || chainIds.includes(chain.id) || (enabled && listsChains)),
  );
}

const MAX_NAME_KEPT = 30;

/** A site's chain must not pass for one that the wallet has. Test networks often take their main one's name. */
export async function withFreeName(chain: Chain): Promise<{ chain: Chain; namesake?: Pick<Chain, 'id' | 'name'> }> {
  const known = new Map((await allChains()).map(({ chain: { id, name } }) => [plainName(name), { id, name }]));
  const namesake = known.get(plainName(chain.name));
  let { name } = chain;
  for (let count = 1; known.has(plainName(name)); count++) {
    name = `${[...chain.name].slice(0, MAX_NAME_KEPT).join('')} (from a site${count > 1 ? ` ${count}` : ''})`;
  }
  return { chain: { ...chain, name }, ...(namesake && { namesake }) };
}

/** Those on which the site may not see the account yet. */
export async function missingChains(origin: string, chainIds: string[]): Promise<string[]> {
  const permitted = (await siteAt(origin))?.chainIds ?? [];
  return [...new Set(chainIds.filter((id) => !permitted.includes(id)))];
}

export const isSwitchedOn = async (chainId: string): Promise<boolean> => !!(await findChain(chainId))?.enabled;

/** A site that asks for one chain is there to use it. One that asks for many wants the addresses, and will use a few. */
export async function connect(origin: string, chainIds: string[]): Promise<void> {
  const [only, ...others] = chainIds;
  if (only && others.length === 0 && !(await isSwitchedOn(only))) await switchChain(only, true);
  await permit(origin, { chainIds });
}
