import { database } from '../database.ts';
import { forgetPutAway } from '../ibc/recent.ts';
import { forgetRecipients } from '../review/known.ts';
import { forgetSends } from '../send/index.ts';
import { forgetSites } from '../sites/permissions.ts';
import { forgetDrafts } from '../transactions/drafts.ts';
import { forgetPublicKeys } from './addresses.ts';
import { keyringStatus } from './status.ts';

/**
 * Where there is no wallet, removes what an erased one did. Erasing needs no password, so whoever makes the next wallet
 * must inherit nothing but the address book and the chains. It runs after erasing, and again before a wallet is made,
 * in case the worker stopped halfway.
 */
export async function clearLeftovers(): Promise<void> {
  if ((await keyringStatus()).state !== 'empty') return;
  await Promise.all([
    forgetSites(),
    forgetSends(),
    forgetDrafts(),
    forgetRecipients(),
    forgetPutAway(),
    forgetPublicKeys(),
    database().then((opened) => opened.clear('views')),
  ]);
}
