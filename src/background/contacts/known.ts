import * as v from 'valibot';
import { ignore } from '../../core/promises.ts';
import type { TxContent } from '../../core/tx/content.ts';
import type { KnownAddress } from '../../core/tx/review/index.ts';
import { enabledChains } from '../chains/index.ts';
import { accountsOn } from '../keyring/index.ts';
import { soundEntries } from '../record-format.ts';
import { readableOf, storedRecord } from '../storage.ts';
import { book } from './book.ts';

/** The most recent are kept. */
export const MAX_USED_ADDRESSES = 1000;
const MAX_ADDRESS_LENGTH = 200;

const used = storedRecord({
  name: 'used-addresses',
  area: 'disk',
  version: 1,
  schema: v.array(v.string()),
  initial: () => [],
  salvage: soundEntries(v.string()),
  goesWithWallet: true,
  backup: false,
  repair: {
    title: 'Past recipients',
    loss: 'Addresses that cannot be read count as new, and Sextant cannot warn of one that only looks like them.',
    readable: true,
  },
});

/** For a transaction that the user has signed. It never fails: a full disk must not lose the signature. */
export async function rememberRecipients({ messages }: Pick<TxContent, 'messages'>): Promise<void> {
  const added = messages.flatMap(({ recipients }) => recipients).filter(({ length }) => length <= MAX_ADDRESS_LENGTH);
  await used.update((all) => [...new Set([...added, ...all])].slice(0, MAX_USED_ADDRESSES)).catch(ignore);
}

/** Whether `knownAddresses` has them all, and so whether a look-alike would be noticed. */
export const knowsAllAddresses = async (): Promise<boolean> =>
  (await Promise.all([book.open(), used.open()])).every(({ state }) => state === 'sound');

/** On every chain, since a transfer may go to another. */
export async function knownAddresses(): Promise<KnownAddress[]> {
  const own: KnownAddress[] = [];
  // One chain after another, so that chains which share a key find it already derived.
  for (const chain of await enabledChains()) {
    for (const { address, name, kind } of await accountsOn(chain)) {
      // Anyone's address can be watched, so it is not called the user's own.
      own.push({ kind: kind === 'watch' ? 'contact' : 'own', address, name });
    }
  }
  return [
    ...own,
    ...(await readableOf(book)).map(({ address, name }) => ({ kind: 'contact' as const, address, name })),
    ...(await readableOf(used)).map((address) => ({ kind: 'used' as const, address })),
  ];
}
