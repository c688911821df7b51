import { toHex } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { DEVICE_NAMES } from '../../core/devices/keys.ts';
import { Fault } from '../../core/fault.ts';
import { DEFAULT_AUTO_LOCK, MAX_ACCOUNTS } from '../../core/keys/limits.ts';
import { encodeWire } from '../../core/wire.ts';
import { announce } from '../changes.ts';
import { accountIn, type Contents, type Identity, type StoredAccount } from './contents.ts';
import { parseName } from './fields.ts';
import { type AccountSummary, summaryOf } from './status.ts';
import { changeVault, createVault, readVault, readVaultWith } from './vault.ts';

const DEFAULT_NAMES = {
  ...DEVICE_NAMES,
  phrase: 'Account',
  key: 'Imported key',
  watch: 'Watched',
  multisig: 'Multisig',
};

function freeName(accounts: StoredAccount[], kind: Identity['kind']): string {
  for (let number = 1; ; number++) {
    const name = `${DEFAULT_NAMES[kind]} ${number}`;
    if (accounts.every((account) => account.name !== name)) return name;
  }
}

const fingerprintOf = (identity: Identity): string => encodeWire(Object.entries(identity).sort());

export const twinIn = (accounts: StoredAccount[], identity: Identity): StoredAccount | undefined =>
  accounts.find((account) => fingerprintOf(account.identity) === fingerprintOf(identity));

export function withinLimit(accounts: StoredAccount[]): StoredAccount[] {
  if (accounts.length > MAX_ACCOUNTS) {
    throw new Fault('too-many-accounts', `A wallet holds at most ${MAX_ACCOUNTS} accounts.`, {
      values: { limit: MAX_ACCOUNTS },
    });
  }
  return accounts;
}

/** Two accounts of one name could not be told apart on a review. */
function unusedName(others: StoredAccount[], typed: string): string {
  const name = parseName(typed);
  if (others.some((account) => account.name.toLowerCase() === name.toLowerCase())) {
    throw new Fault('bad-name', `Another account is already called “${name}”.`);
  }
  return name;
}

export function newAccount(accounts: StoredAccount[], identity: Identity, typedName: string): StoredAccount {
  const twin = twinIn(accounts, identity);
  if (twin) throw new Fault('account-exists', `That account is already here, as “${twin.name}”.`);
  const name = typedName.trim() ? unusedName(accounts, typedName) : freeName(accounts, identity.kind);
  return { id: crypto.randomUUID(), name, identity, coinTypes: [] };
}

export async function createWalletOf(password: string, contents: Contents): Promise<AccountSummary> {
  await createVault(password, contents);
  announce('selected-account');
  return summaryOf(accountIn(contents), contents);
}

export function createWallet(password: string, identity: Identity, name: string): Promise<AccountSummary> {
  const account = newAccount([], identity, name);
  return createWalletOf(password, { accounts: [account], selectedId: account.id, autoLockMinutes: DEFAULT_AUTO_LOCK });
}

/** Gives the account that is selected afterwards. Sites are told only if that one has changed. */
export async function changeAccounts(change: (contents: Contents) => Partial<Contents>): Promise<AccountSummary> {
  let before = '';
  let count = 0;
  const contents = await changeVault((current) => {
    before = encodeWire(accountIn(current));
    count = current.accounts.length;
    return { ...current, ...change(current) };
  });
  const selected = accountIn(contents);
  if (encodeWire(selected) !== before) announce('selected-account');
  if (contents.accounts.length < count) announce('account-removed');
  return summaryOf(selected, contents);
}

function withAccount({ accounts }: Contents, identity: Identity, name: string): Partial<Contents> {
  const account = newAccount(accounts, identity, name);
  return { accounts: withinLimit([...accounts, account]), selectedId: account.id };
}

function withEdit(
  contents: Contents,
  id: string,
  edit: (account: StoredAccount) => Partial<StoredAccount>,
): Partial<Contents> {
  const target = accountIn(contents, id);
  return {
    accounts: contents.accounts.map((account) => (account === target ? { ...target, ...edit(target) } : account)),
  };
}

export const addAccount = (identity: Identity, name: string): Promise<AccountSummary> =>
  changeAccounts((contents) => withAccount(contents, identity, name));

/** Takes the lowest free index, so that an account that was deleted can be had again. */
export const addFromSamePhrase = (accountId: string, name: string): Promise<AccountSummary> =>
  changeAccounts((contents) => {
    const { identity } = accountIn(contents, accountId);
    if (identity.kind !== 'phrase') throw new Fault('no-phrase', 'That account has no recovery phrase.');
    let place = 0;
    while (twinIn(contents.accounts, { ...identity, place })) place++;
    return withAccount(contents, { ...identity, place }, name);
  });

export const selectAccount = (id: string): Promise<AccountSummary> =>
  changeAccounts((contents) => ({ selectedId: accountIn(contents, id).id }));

export async function renameAccount(id: string, name: string): Promise<void> {
  await changeAccounts((contents) => {
    const others = contents.accounts.filter((account) => account.id !== id);
    return withEdit(contents, id, () => ({ name: unusedName(others, name) }));
  });
}

export async function setCoinType(id: string, chain: Chain, coinType: number): Promise<void> {
  if (coinType !== chain.coinType && !chain.altCoinTypes.includes(coinType)) {
    throw new Fault('bad-coin-type', `${chain.name} does not use coin type ${coinType}.`);
  }
  await changeAccounts((contents) =>
    withEdit(contents, id, ({ coinTypes }) => ({
      coinTypes: [...coinTypes.filter(({ chainId }) => chainId !== chain.id), { chainId: chain.id, coinType }],
    })),
  );
}

/** Deleting a key needs the password. Deleting what is only watched does not. */
export async function deleteAccount(id: string, password: string): Promise<void> {
  const { kind } = accountIn(await readVault(), id).identity;
  if (kind === 'phrase' || kind === 'key') await readVaultWith(password);
  await changeAccounts((contents) => {
    const accounts = contents.accounts.filter((account) => account.id !== id);
    const [first] = accounts;
    if (!first) throw new Fault('last-account', 'This is the only account. Add another first, or erase the wallet.');
    return { accounts, selectedId: contents.selectedId === id ? first.id : contents.selectedId };
  });
}

export type Secret = { kind: 'phrase'; phrase: string; passphrase: string } | { kind: 'key'; privateKey: string };

export async function revealSecret(id: string, password: string): Promise<Secret> {
  const { identity } = accountIn(await readVaultWith(password), id);
  if (identity.kind === 'phrase') return { kind: 'phrase', phrase: identity.phrase, passphrase: identity.passphrase };
  if (identity.kind === 'key') return { kind: 'key', privateKey: toHex(identity.privateKey).toLowerCase() };
  throw new Fault('no-secret', 'Sextant holds no key for that account.');
}
