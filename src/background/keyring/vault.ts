import * as v from 'valibot';
import { Fault, isFault } from '../../core/fault.ts';
import { MIN_PASSWORD_LENGTH } from '../../core/keys/limits.ts';
import {
  damaged,
  keyFromPassword,
  keyFromSecret,
  newVaultKey,
  parseSealed,
  type Sealed,
  strongerKey,
  type VaultKey,
} from '../../core/keys/vault.ts';
import { keyedMutex } from '../../core/promises.ts';
import { announce } from '../changes.ts';
import { storedRecord } from '../storage.ts';
import { type Contents, sealAs, unsealAs, VAULT } from './contents.ts';
import { endSession, keepOpen, sessionSecret } from './session.ts';

const RECORD = 'vault';
const NO_VAULT = {};

const record = storedRecord({
  name: RECORD,
  area: 'disk',
  version: 1,
  schema: v.unknown(),
  initial: () => NO_VAULT,
  // It is the wallet: `eraseVault` removes it, and a backup holds its contents.
  goesWithWallet: false,
  backup: false,
  repair: { title: 'Wallet', loss: 'Its accounts come back only from their phrases, their keys or a backup.' },
});

const mutex = keyedMutex();
/** The vault and the session are two records, so one mutex guards both. */
const exclusively = <T>(task: () => Promise<T>): Promise<T> => mutex(RECORD, task);

async function readSealed(): Promise<Sealed> {
  const stored = await record.get().catch((error: unknown) => {
    throw isFault(error, 'storage-damaged') ? damaged('vault') : error;
  });
  if (stored === NO_VAULT) throw new Fault('no-wallet', 'Sextant has no wallet yet. Create or import one first.');
  return parseSealed('vault', stored);
}

async function open(): Promise<{ sealed: Sealed; key: VaultKey; contents: Contents }> {
  const [sealed, secret] = await Promise.all([readSealed(), sessionSecret()]);
  // The secret is of the old password if the worker stopped just as a change of password was written.
  const key = secret && keyFromSecret(sealed, secret);
  if (!key) throw new Fault('locked', 'Sextant is locked. Unlock it first.');
  return { sealed, key, contents: await unsealAs(VAULT, sealed, key) };
}

async function write(contents: Contents, key: VaultKey): Promise<void> {
  const sealed = await sealAs(VAULT, contents, key);
  await record.update(() => sealed);
}

async function save(contents: Contents, key: VaultKey): Promise<void> {
  await write(contents, key);
  await keepOpen(key.secret, contents.autoLockMinutes);
  announce('keyring');
}

export function keyForNewPassword(password: string): VaultKey {
  if ([...password].length < MIN_PASSWORD_LENGTH) {
    throw new Fault('short-password', `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`, {
      values: { limit: MIN_PASSWORD_LENGTH },
    });
  }
  return newVaultKey(password);
}

export const createVault = (password: string, contents: Contents): Promise<void> =>
  exclusively(async () => {
    try {
      await readSealed();
    } catch (error) {
      if (isFault(error, 'no-wallet')) return save(contents, keyForNewPassword(password));
      throw error;
    }
    throw new Fault('wallet-exists', 'This browser already has a wallet. Add the account to that one.');
  });

/** Seals the vault again at today's cost, which only the password can do. Gives the key that opens it from now on. */
async function strengthen(password: string, contents: Contents, key: VaultKey): Promise<VaultKey> {
  try {
    const stronger = strongerKey(password, key.kdf);
    if (stronger) await write(contents, stronger);
    return stronger ?? key;
  } catch {
    // With too little disk or memory the vault stays as it was, and the next unlock tries again.
    return key;
  }
}

export const unlock = (password: string): Promise<void> =>
  exclusively(async () => {
    const sealed = await readSealed();
    const key = keyFromPassword(sealed, password);
    const contents = await unsealAs(VAULT, sealed, key);
    await keepOpen((await strengthen(password, contents, key)).secret, contents.autoLockMinutes);
    announce('keyring');
  });

export const lock = (): Promise<void> => exclusively(endSession);

/** Reading never puts auto-lock off, so neither polling nor a site can keep the wallet open. */
export const readVault = (): Promise<Contents> => exclusively(async () => (await open()).contents);

/** For what an unlocked wallet alone must not allow. */
export const readVaultWith = (password: string): Promise<Contents> =>
  exclusively(async () => {
    const { sealed, contents } = await open();
    keyFromPassword(sealed, password);
    return contents;
  });

export const noteActivity = (): Promise<void> =>
  exclusively(async () => {
    const { key, contents } = await open();
    await keepOpen(key.secret, contents.autoLockMinutes);
  });

export const changeVault = (change: (contents: Contents) => Contents): Promise<Contents> =>
  exclusively(async () => {
    const { key, contents } = await open();
    const next = change(contents);
    await save(next, key);
    return next;
  });

/** One write swaps salt and ciphertext together: whenever the worker stops, exactly one of the passwords opens it. */
export const changePassword = (current: string, next: string): Promise<void> =>
  exclusively(async () => {
    const { sealed, contents } = await open();
    keyFromPassword(sealed, current);
    await save(contents, keyForNewPassword(next));
  });

/** A damaged vault may yet be repaired by hand, so it is moved aside. One from a newer version is not touched. */
export const eraseVault = (): Promise<void> =>
  exclusively(async () => {
    try {
      await readSealed();
    } catch (error) {
      if (!isFault(error, 'vault-damaged')) throw error;
      await record.setAside();
    }
    await record.erase();
    await endSession();
  });
