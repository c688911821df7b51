import { type Chain, decodeAddress } from '../../core/chains/index.ts';
import { accountsOn } from '../keyring/index.ts';
import { allContacts } from './book.ts';

export interface KnownAddress {
  kind: 'account' | 'contact';
  name: string;
  address: string;
  /** What payments to a contact must carry. Empty if nothing. */
  memo: string;
}

/** The addresses that the user vouched for on a chain: their own accounts, then the address book. Never a sender's. */
export async function knownAddresses(chain: Chain): Promise<KnownAddress[]> {
  const [accounts, contacts] = await Promise.all([accountsOn(chain), allContacts()]);
  return [
    ...accounts.map(({ name, address }) => ({ kind: 'account' as const, name, address, memo: '' })),
    ...contacts
      .filter(({ address }) => decodeAddress(address).prefix === chain.prefix)
      .map(({ name, address, memo }) => ({ kind: 'contact' as const, name, address, memo })),
  ];
}
