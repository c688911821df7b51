import * as v from 'valibot';
import { ChainIdSchema as chainId } from '../../core/chains/index.ts';
import { AUTO_LOCK_CHOICES } from '../../core/keys/limits.ts';
import { MAX_MEMBERS } from '../../core/keys/multisig.ts';
import { chainById, clientFor } from '../chains/index.ts';
import { Bytes, noParams, route, text } from '../route.ts';
import {
  addAccount,
  addFromSamePhrase,
  createWallet,
  deleteAccount,
  renameAccount,
  revealSecret,
  selectAccount,
  setCoinType,
} from './accounts.ts';
import { accountOn, accountsOn, coinTypeChoices } from './addresses.ts';
import { exportBackup, restoreBackup } from './backup.ts';
import { NameText } from './fields.ts';
import { clearLeftovers } from './leftovers.ts';
import { findMultisig, planMultisig } from './multisig.ts';
import { identityFrom, KeyText, Password, Source } from './sources.ts';
import { keyringStatus } from './status.ts';
import { changePassword, changeVault, eraseVault, lock, noteActivity, unlock } from './vault.ts';

const id = text(64);
const password = Password;
/** Left empty, a name is chosen. */
const name = v.optional(NameText, '');

export const keyringRoutes = {
  'keyring.status': route(noParams, keyringStatus),
  'keyring.create': route(v.object({ password, source: Source, name }), async (params) => {
    await clearLeftovers();
    return createWallet(params.password, identityFrom(params.source), params.name);
  }),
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
  'keyring.erase': route(noParams, () => eraseVault().then(clearLeftovers)),

  'keyring.account': route(v.object({ chainId, id: v.optional(id) }), async (params) =>
    accountOn(await chainById(params.chainId), params.id),
  ),
  'keyring.accounts': route(v.object({ chainId }), async (params) => accountsOn(await chainById(params.chainId))),
  'keyring.coinTypes': route(v.object({ chainId, id }), async (params) =>
    coinTypeChoices(await chainById(params.chainId), params.id),
  ),
  'keyring.setCoinType': route(v.object({ chainId, id, coinType: v.number() }), async (params) =>
    setCoinType(params.id, await chainById(params.chainId), params.coinType),
  ),

  /** Refuses what `keyring.create` would, so that a mistake is shown on the screen where it was made. */
  'keyring.check': route(Source, (source) => void identityFrom(source)),
  'keyring.add': route(v.object({ source: Source, name }), (params) =>
    addAccount(identityFrom(params.source), params.name),
  ),
  'keyring.addFromSamePhrase': route(v.object({ id, name }), (params) => addFromSamePhrase(params.id, params.name)),
  'keyring.planMultisig': route(
    v.object({
      chainId,
      members: v.pipe(v.array(KeyText), v.maxLength(MAX_MEMBERS)),
      threshold: v.number(),
      keepOrder: v.boolean(),
    }),
    async (params) => planMultisig(await clientFor(params.chainId), params),
  ),
  'keyring.findMultisig': route(v.object({ chainId, text: KeyText }), async (params) =>
    findMultisig(await clientFor(params.chainId), params.text),
  ),
  'keyring.select': route(v.object({ id }), (params) => selectAccount(params.id)),
  'keyring.rename': route(v.object({ id, name }), (params) => renameAccount(params.id, params.name)),
  'keyring.delete': route(v.object({ id, password: v.optional(password, '') }), (params) =>
    deleteAccount(params.id, params.password),
  ),
  'keyring.reveal': route(v.object({ id, password }), (params) => revealSecret(params.id, params.password)),

  'keyring.backup': route(v.object({ password, filePassword: v.optional(password) }), (params) =>
    exportBackup(params.password, params.filePassword),
  ),
  'keyring.restore': route(v.object({ file: Bytes, password }), async (params) => {
    await clearLeftovers();
    return restoreBackup(params.file, params.password);
  }),
};
