import { type Chain, decodeAddress } from '../../core/chains/index.ts';
import { accountsOn } from '../keyring/index.ts';
import { allContacts } from './book.ts';

export interface Payee {
  kind: 'account' | 'contact';
  name: string;
  address: string;
  /** What payments to a contact must carry. Empty if nothing. */
  memo: string;
}

/** Whom the send form may offer: the user's own accounts, then the address book. Never a past sender or recipient. */
export async function payeesOn(chain: Chain): Promise<Payee[]> {
  const [accounts, contacts] = await Promise.all([accountsOn(chain), allContacts()]);
  return [
    ...accounts.map(({ name, address }) => ({ kind: 'account' as const, name, address, memo: '' })),
    ...contacts
      .filter(({ address }) => decodeAddress(address).prefix === chain.prefix)
      .map(({ name, address, memo }) => ({ kind: 'contact' as const, name, address, memo })),
  ];
}
