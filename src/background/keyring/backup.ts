import * as v from 'valibot';
import { decodeAddress } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { MAX_BACKUP_BYTES } from '../../core/keys/limits.ts';
import { claimsToBe, keyFromPassword, parseSealed, type Sealed } from '../../core/keys/vault.ts';
import { decodeTextFile } from '../../core/text.ts';
import { allContacts, Contacts, mergeContacts } from '../contacts/book.ts';
import { parseName } from '../contacts/fields.ts';
import { createWalletOf, twinIn, withinLimit } from './accounts.ts';
import { StoredAccounts, sealAs, unsealAs } from './contents.ts';
import { identityFrom, sourceOf } from './sources.ts';
import { keyringStatus } from './status.ts';
import { changeVault, keyForNewPassword, readVaultWith } from './vault.ts';

const Backup = v.strictObject({ accounts: StoredAccounts, contacts: Contacts });

/** Anyone can write a file and hand over its password, so its entries pass the checks that typed ones do. */
function assertSound({ accounts, contacts }: v.InferOutput<typeof Backup>): void {
  try {
    for (const { identity } of accounts) identityFrom(sourceOf(identity));
    for (const { address } of contacts) decodeAddress(address);
    for (const { name } of [...accounts, ...contacts]) parseName(name);
  } catch {
    throw new Fault(
      'backup-invalid',
      'This backup holds an entry that Sextant would never save. Nothing was restored.',
    );
  }
}

/** The text of a backup file. It gets a salt of its own, even under the wallet's password. */
export async function exportBackup(password: string, filePassword = password): Promise<string> {
  const { accounts } = await readVaultWith(password);
  const sealed = await sealAs(
    'backup',
    Backup,
    { accounts, contacts: await allContacts() },
    keyForNewPassword(filePassword),
  );
  return `${JSON.stringify(sealed, null, 2)}\n`;
}

export function readBackupFile(file: Uint8Array): Sealed {
  const text = decodeTextFile(file, MAX_BACKUP_BYTES);
  const notBackup = new Fault('not-backup', 'This is not a Sextant backup file.');
  // A terminal or a mail program may have put lines around it.
  const start = text.indexOf('{');
  const end = text.lastIndexOf('}');
  let data: unknown;
  try {
    data = JSON.parse(text.slice(start, end + 1));
  } catch {
    if (!text.includes('sextant-backup')) throw notBackup;
    throw new Fault('backup-damaged', 'This backup file is cut off or damaged, so no password can open it.');
  }
  if (!claimsToBe('backup', data)) throw notBackup;
  return parseSealed('backup', data);
}

/**
 * Adds what the wallet lacks and changes nothing that it has, so a restore that was cut short can simply be repeated.
 * Where there is no wallet yet, the file's password becomes the wallet's. Gives the numbers added.
 */
export async function restoreBackup(
  file: Uint8Array,
  password: string,
): Promise<{ accounts: number; contacts: number }> {
  const sealed = readBackupFile(file);
  const backup = await unsealAs('backup', Backup, sealed, keyFromPassword(sealed, password));
  assertSound(backup);
  let added = backup.accounts.map((account) => ({ ...account, id: crypto.randomUUID() }));
  if ((await keyringStatus()).state === 'empty') {
    await createWalletOf(password, added);
  } else {
    await changeVault((contents) => {
      added = added.filter(({ identity }) => !twinIn(contents.accounts, identity));
      return { ...contents, accounts: withinLimit([...contents.accounts, ...added]) };
    });
  }
  return { accounts: added.length, contacts: await mergeContacts(backup.contacts) };
}
