import * as v from 'valibot';
import { fromUtf8, toUtf8 } from '../../core/bytes.ts';
import { DEVICE_ACCOUNTS } from '../../core/devices/keys.ts';
import { Fault } from '../../core/fault.ts';
import { AUTO_LOCK_CHOICES, MAX_ACCOUNTS, MAX_NAME_LENGTH, MAX_PASSWORD_LENGTH } from '../../core/keys/limits.ts';
import { MAX_PATH_STEP } from '../../core/keys/path.ts';
import { MAX_PHRASE_CHARACTERS } from '../../core/keys/phrase.ts';
import { damaged, type Purpose, type Sealed, seal, unseal, type VaultKey, VERSIONS } from '../../core/keys/vault.ts';
import { decodeWire, encodeWire } from '../../core/wire.ts';
import { type Migrations, migrate } from '../migrate.ts';
import { Bytes, text } from '../route.ts';

const PathStep = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_PATH_STEP));
const bytes = (length: number): v.GenericSchema<Uint8Array> => v.pipe(Bytes, v.length(length));

/** What makes an account the account that it is. */
const Identity = v.variant('kind', [
  v.strictObject({
    kind: v.literal('phrase'),
    phrase: text(MAX_PHRASE_CHARACTERS),
    passphrase: text(MAX_PASSWORD_LENGTH),
    /** An index on each chain's standard path, or one whole path for all chains. */
    place: v.union([PathStep, text(200)]),
  }),
  v.strictObject({ kind: v.literal('key'), privateKey: bytes(32) }),
  /** An address, or a public key. */
  v.strictObject({ kind: v.literal('watch'), watched: v.union([text(200), bytes(33)]) }),
  v.strictObject({ kind: v.literal('multisig'), threshold: PathStep, members: v.array(bytes(33)) }),
  ...DEVICE_ACCOUNTS,
]);
export type Identity = v.InferOutput<typeof Identity>;

export const StoredAccount = v.strictObject({
  id: text(64),
  name: text(MAX_NAME_LENGTH),
  identity: Identity,
  /** The chains on which it derives under another coin type than the usual one. */
  coinTypes: v.array(v.strictObject({ chainId: text(50), coinType: PathStep })),
});
export type StoredAccount = v.InferOutput<typeof StoredAccount>;

export const StoredAccounts = v.pipe(v.array(StoredAccount), v.minLength(1), v.maxLength(MAX_ACCOUNTS));

/** All that the vault holds. One write replaces the whole, so no stop can leave two parts in disagreement. */
export const Contents = v.strictObject({
  accounts: StoredAccounts,
  selectedId: text(64),
  autoLockMinutes: v.picklist(AUTO_LOCK_CHOICES),
});
export type Contents = v.InferOutput<typeof Contents>;

/** The selected account, unless another is named. */
export function accountIn({ accounts, selectedId }: Contents, id = selectedId): StoredAccount {
  const account = accounts.find((candidate) => candidate.id === id);
  if (!account) throw new Fault('no-account', 'That account is no longer in this wallet.');
  return account;
}

/** What is kept under a password. Its version is in `VERSIONS`, and each earlier one has a migration here. */
export interface SealedFormat<T> {
  purpose: Purpose;
  schema: v.GenericSchema<unknown, T>;
  migrations: Migrations;
}

/** Hardware accounts only added kinds. The version rose so that an older Sextant says "newer", and not "damaged". */
export const beforeHardware = (data: unknown): unknown => data;

export const VAULT: SealedFormat<Contents> = { purpose: 'vault', schema: Contents, migrations: { 1: beforeHardware } };

export async function unsealAs<T>(format: SealedFormat<T>, sealed: Sealed, key: VaultKey): Promise<T> {
  const { purpose, schema, migrations } = format;
  const plaintext = await unseal(purpose, sealed, key);
  try {
    return v.parse(schema, migrate(decodeWire(toUtf8(plaintext)), sealed.version, VERSIONS[purpose], migrations));
  } catch {
    // No cause is kept, since a parser's error quotes what it read.
    throw damaged(purpose);
  }
}

/** Opens the result once more, so that nothing is ever saved that could not be read back. */
export async function sealAs<T>(format: SealedFormat<T>, value: T, key: VaultKey): Promise<Sealed> {
  const sealed = await seal(format.purpose, key, fromUtf8(encodeWire(value)));
  await unsealAs(format, sealed, key).catch(() => {
    throw new Fault('storage-refused', 'That could not be saved. Nothing was changed.');
  });
  return sealed;
}
