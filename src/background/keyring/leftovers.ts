import { eraseWalletRecords } from '../records/erase.ts';
import { keyringStatus } from './status.ts';

/**
 * Where there is no wallet, removes what an erased one did. Erasing needs no password, so whoever makes the next wallet
 * must inherit nothing but the address book and the chains. It runs after erasing, and again before a wallet is made,
 * in case the worker stopped halfway.
 */
export async function clearLeftovers(): Promise<void> {
  if ((await keyringStatus()).state === 'empty') await eraseWalletRecords();
}
