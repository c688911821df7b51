import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { soundEntries } from '../record-format.ts';
import { readableOf, storedRecord } from '../storage.ts';

export const MAX_SITES = 1000;

const SiteSchema = v.object({
  /** Scheme, host and port. */
  origin: v.string(),
  /** The chains on which it sees the selected account, and may ask for signatures. */
  chainIds: v.array(v.string()),
  /** Whether it sees which chains the wallet uses. */
  listsChains: v.boolean(),
  /** Milliseconds since 1970. */
  since: v.number(),
});
export type Site = v.InferOutput<typeof SiteSchema>;

const sites = storedRecord({
  name: 'sites',
  area: 'disk',
  version: 1,
  schema: v.array(SiteSchema),
  initial: () => [],
  salvage: soundEntries(SiteSchema),
  goesWithWallet: true,
  backup: false,
  repair: { title: 'Connected sites', loss: 'Sites that cannot be read must ask to connect again.', readable: true },
});

export const connectedSites = (): Promise<Site[]> => sites.get();

export const siteAt = async (origin: string): Promise<Site | undefined> =>
  (await sites.get()).find((site) => site.origin === origin);

export async function permit(origin: string, more: Partial<Pick<Site, 'chainIds' | 'listsChains'>>): Promise<void> {
  await sites.update((all) => {
    const others = all.filter((site) => site.origin !== origin);
    if (others.length >= MAX_SITES) {
      throw new Fault('too-many-sites', `${MAX_SITES} sites are connected already. Disconnect one first.`, {
        values: { limit: MAX_SITES },
      });
    }
    const { chainIds = [], listsChains = false, since = Date.now() } = all.find((site) => site.origin === origin) ?? {};
    const united = [...new Set([...chainIds, ...(more.chainIds ?? [])])];
    return [{ origin, chainIds: united, listsChains: more.listsChains ?? listsChains, since }, ...others];
  });
}

/** A site that is left with nothing is no longer listed. */
function without(site: Site, chainIds: string[]): Site[] {
  const left = site.chainIds.filter((id) => !chainIds.includes(id));
  return left.length || site.listsChains ? [{ ...site, chainIds: left }] : [];
}

/** Without `chainIds`, it takes back all that the site holds. */
export async function revoke(origin: string, chainIds?: string[]): Promise<void> {
  await sites.update((all) => {
    if (!all.some((site) => site.origin === origin)) return all;
    return all.flatMap((site) => (site.origin !== origin ? [site] : chainIds ? without(site, chainIds) : []));
  });
}

/** Another chain may later be added under the same ID, with other keys. */
export async function revokeChain(chainId: string): Promise<void> {
  if (!(await readableOf(sites)).some(({ chainIds }) => chainIds.includes(chainId))) return;
  await sites.update((all) => all.flatMap((site) => without(site, [chainId])));
}
