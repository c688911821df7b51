import { decodeAddress } from '../../core/chains/index.ts';
import { attempt } from '../../core/fault.ts';

// An exchange has one address, and tells its customers apart by the memo. A missing or a stray one can lose a deposit.

export interface Saved {
  name: string;
  address: string;
  memo: string;
}

export interface Memo {
  memo: string;
  /** The address that it was written for. Undefined while it waits for one. */
  memoFor?: string | undefined;
}

/** The address that a field holds, of whichever chain. */
export function addressIn(typed: string): string | undefined {
  const address = typed.replace(/[\s\p{Cf}]/gu, '').toLowerCase();
  return attempt(() => decodeAddress(address)) && address;
}

/**
 * The memo once the recipient's field holds `typed`, and any words of the user's own that this takes out of it.
 * `picked` is the memo of the entry that was chosen from the address book.
 */
export function memoAfter(now: Memo, typed: string, contacts: Saved[], picked?: string): Memo & { removed?: string } {
  const address = addressIn(typed);
  if (!address) return { memo: now.memo, memoFor: now.memoFor };
  const isSaved = contacts.some((each) => each.address === now.memoFor && each.memo === now.memo);
  const stays = (now.memoFor ?? address) === address && !(isSaved && picked === '');
  const [only, ...others] = contacts.filter((each) => each.address === address);
  const memo = picked || (stays && now.memo) || (picked ?? (others.length ? '' : (only?.memo ?? '')));
  return { memo, memoFor: address, ...(now.memo && now.memo !== memo && !isSaved && { removed: now.memo }) };
}

/** The contacts at this address whose memo a payment lacks. None if it has the memo of any of them. */
export function memosMissed(address: string | undefined, memo: string, contacts: Saved[]): Saved[] {
  const wanting = contacts.filter((each) => each.address === address && each.memo);
  return wanting.some((each) => each.memo === memo.trim()) ? [] : wanting;
}
