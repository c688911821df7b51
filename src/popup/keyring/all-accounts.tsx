import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { canSign } from '../../core/keys/signing-method.ts';
import { useWallet } from './status.ts';

const STORED_AS = 'all-accounts';
const wantsAll = signal(localStorage.getItem(STORED_AS) === 'true');

export function setAllAccounts(all: boolean): void {
  wantsAll.value = all;
  localStorage.setItem(STORED_AS, String(all));
}

export interface ShownAccounts {
  ids: string[];
  all: boolean;
  /** There is more than one account to add up. */
  several: boolean;
  /** The watched and multisig accounts, whose money is not the user's alone. */
  leftOut: number;
}

/** Whose holdings Home shows: the selected account's, or those of every account that this wallet signs for. */
export function useShownAccounts(): ShownAccounts {
  const { accounts, selected } = useWallet();
  const own = accounts.filter(canSign);
  const several = own.length > 1 && canSign(selected);
  const all = several && wantsAll.value;
  return { ids: (all ? own : [selected]).map(({ id }) => id), all, several, leftOut: accounts.length - own.length };
}

export function AllAccountsButton(): JSX.Element | null {
  const { all, several } = useShownAccounts();
  if (!several) return null;
  return (
    <button type="button" class="all-accounts" aria-pressed={all} onClick={() => setAllAccounts(!all)}>
      All accounts
    </button>
  );
}
