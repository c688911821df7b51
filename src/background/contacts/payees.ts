import { type Chain, chainNameOfPrefix, decodeAddress } from '../../core/chains/index.ts';
import { accountsOn } from '../keyring/index.ts';
import { allContacts } from './book.ts';

export interface Payee {
  /** Anyone's address can be watched, so such an account is not called the user's own. */
  kind: 'account' | 'watched' | 'contact';
  name: string;
  address: string;
  /** What payments to a contact must carry. Empty if nothing. */
  memo: string;
}

/** One on another chain. A contact's chain is known only by its prefix, so it has no `chainId`. */
export type FarPayee = Payee & { chainName: string | undefined; chainId?: string };

async function accountPayees(chain: Chain): Promise<Payee[]> {
  return (await accountsOn(chain)).map(({ kind, name, address }) => ({
    kind: kind === 'watch' ? 'watched' : 'account',
    name,
    address,
    memo: '',
  }));
}

const contactPayees = async (): Promise<Payee[]> =>
  (await allContacts()).map(({ name, address, memo }) => ({ kind: 'contact', name, address, memo }));

const prefixOf = ({ address }: Payee): string => decodeAddress(address).prefix;

/** Whom the send form may offer: the user's own accounts, then the address book. Never a past sender or recipient. */
export async function payeesOn(chain: Chain): Promise<Payee[]> {
  const [accounts, contacts] = await Promise.all([accountPayees(chain), contactPayees()]);
  return [...accounts, ...contacts.filter((contact) => prefixOf(contact) === chain.prefix)];
}

/** The same for a transfer from `chain`: the accounts on each other chain that is on, and all other contacts. */
export async function payeesBeyond(chain: Chain, enabled: Chain[]): Promise<FarPayee[]> {
  const accounts: FarPayee[] = [];
  // One chain after another, so that chains which share a key find it already derived.
  for (const other of enabled.filter(({ id }) => id !== chain.id)) {
    for (const payee of await accountPayees(other))
      accounts.push({ ...payee, chainId: other.id, chainName: other.name });
  }
  const contacts = (await contactPayees()).flatMap((contact) => {
    const prefix = prefixOf(contact);
    const chainName = enabled.find((each) => each.prefix === prefix)?.name ?? chainNameOfPrefix(prefix);
    return prefix === chain.prefix ? [] : [{ ...contact, chainName }];
  });
  return [...accounts, ...contacts];
}
