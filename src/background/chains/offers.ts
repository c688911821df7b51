import * as v from 'valibot';
import { soundEntries } from '../record-format.ts';
import { storedRecord } from '../storage.ts';
import { type ChainSetup, MAX_CHAINS, SetupSchema } from './setup.ts';

/** `trust` is the chain's trust record, if the backup holds one. */
const Offer = v.object({ setup: SetupSchema, trust: v.optional(v.string()) });
export type Offer = v.InferOutput<typeof Offer>;

/**
 * A backup's chains, until the user has seen them. They are kept apart, and not merely switched off, so that a file's
 * nodes and pins never stand unseen behind the switch of a familiar name.
 */
export const offers = storedRecord<Offer[]>({
  name: 'restored-chains',
  area: 'disk',
  version: 1,
  schema: v.pipe(v.array(Offer), v.maxLength(MAX_CHAINS)),
  initial: () => [],
  salvage: soundEntries(Offer, MAX_CHAINS),
  goesWithWallet: true,
  backup: false,
  repair: { title: 'Chains from a backup', loss: 'Restore the backup again to get those that cannot be read.' },
});

/** Joins any that still wait from an earlier restore. Gives the number offered. */
export async function offerChains(setups: ChainSetup[], records: ReadonlyMap<string, unknown>): Promise<number> {
  const byId = new Map(
    setups.map((setup) => [setup.chain.id, v.parse(Offer, { setup, trust: records.get(`trust/${setup.chain.id}`) })]),
  );
  if (byId.size === 0) return 0;
  await offers.repair();
  await offers.update((earlier) =>
    [...earlier.filter(({ setup }) => !byId.has(setup.chain.id)), ...byId.values()].slice(-MAX_CHAINS),
  );
  return byId.size;
}
