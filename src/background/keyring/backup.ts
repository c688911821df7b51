import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { DEFAULT_AUTO_LOCK, MAX_BACKUP_BYTES } from '../../core/keys/limits.ts';
import { claimsToBe, keyFromPassword, parseSealed, type Sealed } from '../../core/keys/vault.ts';
import { decodeTextFile } from '../../core/text.ts';
import { BackedUpRecords, backUpRecords, prepareRestore, type RestoredRecords } from '../records/backup.ts';
import { createWalletOf, twinIn, withinLimit } from './accounts.ts';
import { beforeHardware, Contents, type SealedFormat, StoredAccounts, sealAs, unsealAs } from './contents.ts';
import { parseName } from './fields.ts';
import { identityFrom, sourceOf } from './sources.ts';
import { keyringStatus } from './status.ts';
import { changeVault, keyForNewPassword, readVaultWith } from './vault.ts';

const Backup = v.strictObject({ ...Contents.entries, records: BackedUpRecords });
type Backup = v.InferOutput<typeof Backup>;

const BACKUP: SealedFormat<Backup> = {
  purpose: 'backup',
  schema: Backup,
  migrations: {
    1(data) {
      const { accounts, contacts } = v.parse(v.strictObject({ accounts: StoredAccounts, contacts: v.unknown() }), data);
      const records = [{ key: 'contacts', version: 1, data: contacts }];
      return { accounts, selectedId: '', autoLockMinutes: DEFAULT_AUTO_LOCK, records };
    },
    2: beforeHardware,
  },
};

/** Anyone can write a file and hand over its password, so its entries pass the checks that typed ones do. */
function checked({ accounts, records }: Backup): () => Promise<RestoredRecords> {
  try {
    for (const { identity, name } of accounts) {
      identityFrom(sourceOf(identity));
      parseName(name);
    }
    return prepareRestore(records);
  } catch {
    throw new Fault(
      'backup-invalid',
      'This backup holds an entry that Sextant would never save. Nothing was restored.',
    );
  }
}

/** The text of a backup file. It gets a salt of its own, even under the wallet's password. */
export async function exportBackup(password: string, filePassword = password): Promise<string> {
  const backup = { ...(await readVaultWith(password)), records: await backUpRecords() };
  const text = `${JSON.stringify(await sealAs(BACKUP, backup, keyForNewPassword(filePassword)), null, 2)}\n`;
  if (text.length > MAX_BACKUP_BYTES) {
    throw new Fault('file-too-large', 'This backup would be too large to restore. Remove chains that you do not use.');
  }
  return text;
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
 * Where there is no wallet yet, the file's password and settings become the wallet's.
 */
export async function restoreBackup(
  file: Uint8Array,
  password: string,
): Promise<{ accounts: number } & RestoredRecords> {
  const sealed = readBackupFile(file);
  const backup = await unsealAs(BACKUP, sealed, keyFromPassword(sealed, password));
  const restoreRecords = checked(backup);
  let added = backup.accounts.map((account) => ({ ...account, id: crypto.randomUUID() }));
  if ((await keyringStatus()).state === 'empty') {
    const selected = added[backup.accounts.findIndex(({ id }) => id === backup.selectedId)] ?? added[0];
    const { autoLockMinutes } = backup;
    await createWalletOf(password, { accounts: added, selectedId: selected?.id ?? '', autoLockMinutes });
  } else {
    await changeVault((contents) => {
      added = added.filter(({ identity }) => !twinIn(contents.accounts, identity));
      return { ...contents, accounts: withinLimit([...contents.accounts, ...added]) };
    });
  }
  return { accounts: added.length, ...(await restoreRecords()) };
}
