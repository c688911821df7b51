import * as v from 'valibot';
import { AUTO_LOCK_CHOICES } from '../../core/keys/limits.ts';
import { NameText } from '../contacts/fields.ts';
import { noParams, route, text } from '../route.ts';
import {
  addAccount,
  addFromSamePhrase,
  createWallet,
  deleteAccount,
  renameAccount,
  revealSecret,
  selectAccount,
} from './accounts.ts';
import { exportBackup, restoreBackup } from './backup.ts';
import { identityFrom, Password, Source } from './sources.ts';
import { keyringStatus } from './status.ts';
import { changePassword, changeVault, eraseVault, lock, noteActivity, unlock } from './vault.ts';

const id = text(64);
const password = Password;
/** Left empty, a name is chosen. */
const name = v.optional(NameText, '');

export const keyringRoutes = {
  'keyring.status': route(noParams, keyringStatus),
  'keyring.create': route(v.object({ password, source: Source, name }), (params) =>
    createWallet(params.password, identityFrom(params.source), params.name),
  ),
  'keyring.unlock': route(v.object({ password }), (params) => unlock(params.password)),
  'keyring.lock': route(noParams, lock),
  /** Sent for a key press or a click in one of the wallet's pages, and for nothing else. */
  'keyring.activity': route(noParams, noteActivity),
  'keyring.setAutoLock': route(v.object({ minutes: v.picklist(AUTO_LOCK_CHOICES) }), async ({ minutes }) => {
    await changeVault((contents) => ({ ...contents, autoLockMinutes: minutes }));
  }),
  'keyring.changePassword': route(v.object({ password, next: password }), (params) =>
    changePassword(params.password, params.next),
  ),
  'keyring.erase': route(noParams, eraseVault),

  'keyring.add': route(v.object({ source: Source, name }), (params) =>
    addAccount(identityFrom(params.source), params.name),
  ),
  'keyring.addFromSamePhrase': route(v.object({ id, name }), (params) => addFromSamePhrase(params.id, params.name)),
  'keyring.select': route(v.object({ id }), (params) => selectAccount(params.id)),
  'keyring.rename': route(v.object({ id, name }), (params) => renameAccount(params.id, params.name)),
  'keyring.delete': route(v.object({ id, password: v.optional(password, '') }), (params) =>
    deleteAccount(params.id, params.password),
  ),
  'keyring.reveal': route(v.object({ id, password }), (params) => revealSecret(params.id, params.password)),

  'keyring.backup': route(v.object({ password, filePassword: v.optional(password) }), (params) =>
    exportBackup(params.password, params.filePassword),
  ),
  'keyring.restore': route(v.object({ file: v.instance(Uint8Array), password }), (params) =>
    restoreBackup(params.file, params.password),
  ),
};
