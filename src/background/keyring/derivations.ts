import type { Chain } from '../../core/chains/index.ts';
import { standardPath } from '../../core/keys/index.ts';
import { changeAccounts, newAccount, twinIn, withinLimit } from './accounts.ts';
import { coinTypeOn, locate } from './addresses.ts';
import { accountIn, type Contents, type StoredAccount } from './contents.ts';
import { seedNameOf } from './status.ts';
import { readVault } from './vault.ts';

/** One standard path of a phrase that the wallet holds. */
export interface Derivation {
  /** An account of that phrase. */
  phraseOf: string;
  index: number;
  coinType: number;
}

/** An address that the wallet has on a chain, or could have. */
export interface Candidate {
  address: string;
  /** The name of the account that already has this address on the chain. */
  account?: string;
  /** Absent for an account whose key gives no further addresses. */
  derivation?: Derivation;
  /** A whole path always has the chain's usual kind of key, so it cannot reach this address. */
  otherKeyType?: boolean;
}

function withCoinType(account: StoredAccount, chain: Chain, coinType: number): StoredAccount {
  if (coinTypeOn(chain, account) === coinType) return account;
  const others = account.coinTypes.filter(({ chainId }) => chainId !== chain.id);
  return { ...account, coinTypes: [...others, { chainId: chain.id, coinType }] };
}

/** The user's own addresses on the chain, and each phrase's under every coin type, from index `from` up to `to`. */
export async function candidatesOn(chain: Chain, from: number, to: number): Promise<Candidate[]> {
  const { accounts } = await readVault();
  const owned = new Map<string, Candidate>();
  for (const stored of accounts.filter(({ identity }) => identity.kind !== 'watch').reverse()) {
    const account = await locate(chain, stored);
    if (account) owned.set(account.address, { address: account.address, account: account.name });
  }
  const candidates = new Map(from === 0 ? owned : []);
  for (const stored of new Map(accounts.toReversed().map((each) => [seedNameOf(each), each])).values()) {
    const { id, identity } = stored;
    if (identity.kind !== 'phrase') continue;
    for (let index = from; index < to; index++) {
      for (const coinType of new Set([chain.coinType, ...chain.altCoinTypes])) {
        const atIndex = { ...stored, identity: { ...identity, place: index } };
        const found = await locate(chain, withCoinType(atIndex, chain, coinType));
        if (!found) continue;
        const { address, keyType } = found;
        const derivation = { phraseOf: id, index, coinType };
        candidates.set(address, { ...owned.get(address), address, derivation, otherKeyType: keyType !== undefined });
      }
    }
  }
  return [...candidates.values()];
}

export interface Adoption {
  chain: Chain;
  derivation: Derivation;
  /** As an account of its own on the whole path, since the index's account must keep another coin type there. */
  wholePath: boolean;
}

function adopted(contents: Contents, { chain, derivation, wholePath }: Adoption): Contents {
  const { accounts } = contents;
  const { phraseOf, index, coinType } = derivation;
  const { identity: phrase } = accountIn(contents, phraseOf);
  if (phrase.kind !== 'phrase') return contents;
  const identity = { ...phrase, place: wholePath ? standardPath(coinType, index) : index };
  const twin = twinIn(accounts, identity);
  const account = twin ?? newAccount(accounts, identity, '');
  const placed = wholePath ? account : withCoinType(account, chain, coinType);
  return {
    ...contents,
    accounts: withinLimit(twin ? accounts.with(accounts.indexOf(twin), placed) : [...accounts, placed]),
  };
}

/** Gives each derivation an account, all or none. The selected account stays selected. */
export async function adoptDerivations(adoptions: Adoption[]): Promise<void> {
  const inOrder = adoptions.toSorted((a, b) => a.derivation.index - b.derivation.index);
  await changeAccounts((contents) => inOrder.reduce(adopted, contents));
}
