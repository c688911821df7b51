import { usualKeyOf } from '../../core/devices/keys.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import type { Multisig } from '../../core/keys/multisig.ts';
import { accountIn, type Contents, type Identity, type StoredAccount } from './contents.ts';
import { readVault } from './vault.ts';

/** All of an account that may be shown without the password. */
export interface AccountSummary {
  id: string;
  name: string;
  kind: Identity['kind'];
  /** `group` counts the wallet's phrases from 1, and is shared by the accounts of one phrase and passphrase. */
  phrase?: { group: number; place: number | string; hasPassphrase: boolean };
  multisig?: Multisig;
  /** Where its usual key is on its device. */
  devicePath?: string;
  /** For an account that is watched by its address. */
  address?: string;
}

export type KeyringStatus =
  | { state: 'empty' }
  | { state: 'locked' }
  /** The vault is damaged or from a newer version, or the browser's storage fails. */
  | { state: 'unreadable'; problem: Problem }
  | { state: 'unlocked'; accounts: AccountSummary[]; selected: AccountSummary; autoLockMinutes: number };

/** Equal for the accounts that descend from one seed. */
export const seedNameOf = ({ identity }: StoredAccount): string | undefined =>
  identity.kind === 'phrase' ? `${identity.phrase}\n${identity.passphrase}` : undefined;

export function summaryOf(account: StoredAccount, { accounts }: Contents): AccountSummary {
  const { id, name, identity } = account;
  const summary = { id, name, kind: identity.kind };
  if (identity.kind === 'multisig') {
    return { ...summary, multisig: { threshold: identity.threshold, members: identity.members } };
  }
  if ('keys' in identity) return { ...summary, devicePath: usualKeyOf(identity).path };
  if (identity.kind === 'watch' && typeof identity.watched === 'string')
    return { ...summary, address: identity.watched };
  if (identity.kind !== 'phrase') return summary;
  const seeds = [...new Set(accounts.flatMap((other) => seedNameOf(other) ?? []))];
  const group = seeds.indexOf(seedNameOf(account) ?? '') + 1;
  return { ...summary, phrase: { group, place: identity.place, hasPassphrase: identity.passphrase !== '' } };
}

export async function selectedAccount(): Promise<AccountSummary> {
  const contents = await readVault();
  return summaryOf(accountIn(contents), contents);
}

/** Throws `locked`, `no-wallet`, `vault-damaged` or `vault-newer`. */
export async function assertUnlocked(): Promise<void> {
  await readVault();
}

export async function keyringStatus(): Promise<KeyringStatus> {
  try {
    const contents = await readVault();
    return {
      state: 'unlocked',
      accounts: contents.accounts.map((account) => summaryOf(account, contents)),
      selected: summaryOf(accountIn(contents), contents),
      autoLockMinutes: contents.autoLockMinutes,
    };
  } catch (error) {
    const problem = problemOf(error);
    if (problem.code === 'no-wallet') return { state: 'empty' };
    return problem.code === 'locked' ? { state: 'locked' } : { state: 'unreadable', problem };
  }
}
