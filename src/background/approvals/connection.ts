import { type Chain, chainFamilyOf } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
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

/** A site's chain must not pass for one that the wallet has. */
export async function assertNameFree({ name }: Chain, among: 'built-in' | 'added'): Promise<void> {
  if ((await allChains()).some(({ chain, origin }) => origin === among && plainName(chain.name) === plainName(name))) {
    throw new Fault('chain-name-taken', `Another chain is already called ${name}`);
  }
}

/** A chain that the user has switched off counts as missing, so that no site can use it without asking again. */
export async function missingChains(origin: string, chainIds: string[]): Promise<string[]> {
  const permitted = (await siteAt(origin))?.chainIds ?? [];
  const setups = await Promise.all(chainIds.map(findChain));
  return [...new Set(chainIds.filter((id, at) => !permitted.includes(id) || !setups[at]?.enabled))];
}

export async function connect(origin: string, chainIds: string[]): Promise<void> {
  for (const id of chainIds) {
    if (!(await findChain(id))?.enabled) await switchChain(id, true);
  }
  await permit(origin, { chainIds });
}
