import { argon2id } from '@noble/hashes/argon2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { concat, fromBase64, fromUtf8, toBase64 } from '../bytes.ts';
import { attempt, Fault } from '../fault.ts';

const SALT_BYTES = 16;
const NONCE_BYTES = 12;
const KEY_BYTES = 32;
const HASH_BYTES = 32;

export const KDF_COST = { memoryKib: 64 * 1024, passes: 3, lanes: 1 };
/** The most that a vault or a backup may ask for, so that a file cannot hang the wallet. */
export const MAX_KDF_COST = { memoryKib: 256 * 1024, passes: 8, lanes: 4 };

/** The two things that are kept under a password. Neither opens as the other. */
export type Purpose = 'vault' | 'backup';

/** Each covers its plaintext too. Every earlier version still opens. */
export const VERSIONS: Record<Purpose, number> = { vault: 2, backup: 3 };

const within = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

const decodedLength = (text: string): number => attempt(() => fromBase64(text).length) ?? -1;

const base64 = (length?: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.check((text) => (length === undefined ? decodedLength(text) > 0 : decodedLength(text) === length)),
  );

const Kdf = v.strictObject({
  name: v.literal('argon2id'),
  memoryKib: within(8 * MAX_KDF_COST.lanes, MAX_KDF_COST.memoryKib),
  passes: within(1, MAX_KDF_COST.passes),
  lanes: within(1, MAX_KDF_COST.lanes),
  salt: base64(SALT_BYTES),
});
type Kdf = v.InferOutput<typeof Kdf>;

const Sealed = v.strictObject({
  format: v.string(),
  version: within(1, Number.MAX_SAFE_INTEGER),
  kdf: Kdf,
  /** A hash of the key. It tells a wrong password from altered contents, which the cipher's tag cannot. */
  check: base64(HASH_BYTES),
  nonce: base64(NONCE_BYTES),
  ciphertext: base64(),
  /** A hash of all other fields. It needs no key, so damage is found before a password is asked for. */
  checksum: base64(HASH_BYTES),
});
/** Plain JSON, as it is stored or saved. */
export type Sealed = v.InferOutput<typeof Sealed>;
type Header = Pick<Sealed, 'format' | 'version' | 'kdf' | 'check' | 'nonce'>;

/** What a password yields under one salt and cost. It opens the vault as the password does, so it never goes to disk. */
export interface VaultKey {
  kdf: Kdf;
  secret: Uint8Array;
}

const formatOf = (purpose: Purpose): string => `sextant-${purpose}`;

export const damaged = (purpose: Purpose): Fault =>
  new Fault(
    `${purpose}-damaged`,
    purpose === 'vault'
      ? 'The wallet’s saved keys are damaged, so no password can open them. They have been left as they are.'
      : 'This backup file is damaged, so no password can open it.',
  );

function deriveKey(password: string, kdf: Kdf): VaultKey {
  // Keyboards and systems differ in how they compose the same accented letter.
  const bytes = fromUtf8(password.normalize('NFKC'));
  const options = { m: kdf.memoryKib, t: kdf.passes, p: kdf.lanes, dkLen: KEY_BYTES };
  return { kdf, secret: argon2id(bytes, fromBase64(kdf.salt), options) };
}

const random = (length: number): string => toBase64(crypto.getRandomValues(new Uint8Array(length)));

const checkOf = (secret: Uint8Array): string => toBase64(sha256(concat(fromUtf8('sextant key check'), secret)));

/** An array, because the order of an object's keys does not survive every store and editor. */
function headerBytes({ format, version, kdf, check, nonce }: Header): Uint8Array {
  const fields = [format, version, kdf.name, kdf.memoryKib, kdf.passes, kdf.lanes, kdf.salt, check, nonce];
  return fromUtf8(JSON.stringify(fields));
}

const checksumOf = (header: Header, ciphertext: Uint8Array): string =>
  toBase64(sha256(concat(headerBytes(header), ciphertext)));

async function aesGcm(
  use: 'encrypt' | 'decrypt',
  key: VaultKey,
  header: Header,
  data: Uint8Array,
): Promise<Uint8Array> {
  const aesKey = await crypto.subtle.importKey('raw', key.secret.slice(), 'AES-GCM', false, [use]);
  const mode = { name: 'AES-GCM', iv: fromBase64(header.nonce).slice(), additionalData: headerBytes(header).slice() };
  return new Uint8Array(await crypto.subtle[use](mode, aesKey, data.slice()));
}

export const newVaultKey = (password: string): VaultKey =>
  deriveKey(password, { name: 'argon2id', ...KDF_COST, salt: random(SALT_BYTES) });

/** A key under a new salt, if `kdf` costs less than today's in memory or passes. Neither is ever lowered. */
export function strongerKey(password: string, kdf: Kdf): VaultKey | undefined {
  const memoryKib = Math.max(kdf.memoryKib, KDF_COST.memoryKib);
  const passes = Math.max(kdf.passes, KDF_COST.passes);
  if (memoryKib === kdf.memoryKib && passes === kdf.passes) return undefined;
  return deriveKey(password, { ...kdf, memoryKib, passes, salt: random(SALT_BYTES) });
}

export async function seal(purpose: Purpose, key: VaultKey, plaintext: Uint8Array): Promise<Sealed> {
  const header = {
    format: formatOf(purpose),
    version: VERSIONS[purpose],
    kdf: key.kdf,
    check: checkOf(key.secret),
    nonce: random(NONCE_BYTES),
  } as const;
  const ciphertext = await aesGcm('encrypt', key, header, plaintext);
  return { ...header, ciphertext: toBase64(ciphertext), checksum: checksumOf(header, ciphertext) };
}

/** Whether data claims to be a vault or a backup, however damaged the rest of it is. */
export const claimsToBe = (purpose: Purpose, data: unknown): boolean =>
  v.is(v.object({ format: v.literal(formatOf(purpose)) }), data);

/** Everything that can be checked without the password. */
export function parseSealed(purpose: Purpose, data: unknown): Sealed {
  if (!claimsToBe(purpose, data)) throw damaged(purpose);
  if (v.is(v.object({ version: within(VERSIONS[purpose] + 1, Number.MAX_SAFE_INTEGER) }), data)) {
    const what = purpose === 'vault' ? 'This wallet' : 'This backup';
    throw new Fault(`${purpose}-newer`, `${what} was saved by a newer version of Sextant. Update Sextant to open it.`);
  }
  if (!v.is(Sealed, data) || checksumOf(data, fromBase64(data.ciphertext)) !== data.checksum) throw damaged(purpose);
  return data;
}

/** The key, if `secret` is the one that this vault was sealed with. */
export const keyFromSecret = (sealed: Sealed, secret: Uint8Array): VaultKey | undefined =>
  checkOf(secret) === sealed.check ? { kdf: sealed.kdf, secret } : undefined;

export function keyFromPassword(sealed: Sealed, password: string): VaultKey {
  const key = keyFromSecret(sealed, deriveKey(password, sealed.kdf).secret);
  if (!key) throw new Fault('wrong-password', 'That password is wrong.');
  return key;
}

export async function unseal(purpose: Purpose, sealed: Sealed, key: VaultKey): Promise<Uint8Array> {
  try {
    return await aesGcm('decrypt', key, sealed, fromBase64(sealed.ciphertext));
  } catch {
    throw damaged(purpose);
  }
}
