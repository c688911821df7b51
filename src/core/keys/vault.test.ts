import { sha256 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concat, fromBase64, fromUtf8, toBase64, toUtf8 } from '../bytes.ts';
import {
  keyFromPassword,
  keyFromSecret,
  MAX_KDF_COST,
  newVaultKey,
  parseSealed,
  type Sealed,
  seal,
  unseal,
} from './vault.ts';

const fault = (code: string) => expect.objectContaining({ code });
const key = newVaultKey('caf\u00e9 au lait');
const sealed = await seal('vault', key, fromUtf8('the contents'));

/** What someone who edits a vault on purpose would do next. */
function withFreshChecksum(edited: Sealed): Sealed {
  const { format, version, kdf, check, nonce, ciphertext } = edited;
  const header = JSON.stringify([
    format,
    version,
    kdf.name,
    kdf.memoryKib,
    kdf.passes,
    kdf.lanes,
    kdf.salt,
    check,
    nonce,
  ]);
  return { ...edited, checksum: toBase64(sha256(concat(fromUtf8(header), fromBase64(ciphertext)))) };
}

test('a new vault uses Argon2id at 64 MiB and 3 passes', () => {
  expect(sealed.kdf).toMatchObject({ name: 'argon2id', memoryKib: 65_536, passes: 3 });
});

test('the password opens it, however its accents are composed', async () => {
  const stored = parseSealed('vault', JSON.parse(JSON.stringify(sealed)));
  expect(toUtf8(await unseal('vault', stored, keyFromPassword(stored, 'cafe\u0301 au lait')))).toBe('the contents');
});

test('another password, or another key, is told from damage', () => {
  const cheap = { ...sealed, kdf: { ...sealed.kdf, memoryKib: 32 } };
  expect(() => keyFromPassword(cheap, 'cafe au lait')).toThrow(fault('wrong-password'));
  expect(keyFromSecret(sealed, new Uint8Array(32))).toBeUndefined();
  expect(keyFromSecret(sealed, key.secret)).toEqual(key);
});

test('any contents come back, under a new nonce each time', async () => {
  const nonces = new Set<string>();
  await fc.assert(
    fc.asyncProperty(fc.uint8Array(), async (contents) => {
      const next = parseSealed('backup', await seal('backup', key, contents));
      expect(await unseal('backup', next, key)).toEqual(contents);
      expect(nonces).not.toContain(next.nonce);
      nonces.add(next.nonce);
    }),
  );
});

describe('damage is reported as damage', () => {
  test('any changed character, before a password is asked for', () => {
    const text = JSON.stringify(sealed);
    for (let at = 0; at < text.length; at++) {
      if (!/\w/.test(text.charAt(at))) continue;
      const changed = `${text.slice(0, at)}${text[at] === '1' ? '0' : '1'}${text.slice(at + 1)}`;
      expect(() => parseSealed('vault', JSON.parse(changed))).toThrow(fault('vault-damaged'));
    }
  });

  test('any missing field, and any other value', () => {
    for (const field of Object.keys(sealed)) {
      expect(() => parseSealed('vault', { ...sealed, [field]: undefined })).toThrow(fault('vault-damaged'));
    }
    fc.assert(
      fc.property(fc.anything(), (data) => {
        expect(() => parseSealed('vault', data)).toThrow(fault('vault-damaged'));
      }),
    );
  });

  test.each([
    { name: 'contents', edit: { ciphertext: toBase64(fromBase64(sealed.ciphertext).reverse()) } },
    { name: 'nonce', edit: { nonce: toBase64(new Uint8Array(12)) } },
    { name: 'cost', edit: { kdf: { ...sealed.kdf, passes: 1 } } },
  ])('altered $name under a matching checksum', async ({ edit }) => {
    const altered = parseSealed('vault', withFreshChecksum({ ...sealed, ...edit }));
    await expect(unseal('vault', altered, key)).rejects.toEqual(fault('vault-damaged'));
  });

  test('a vault that is passed off as a backup', async () => {
    expect(() => parseSealed('backup', sealed)).toThrow(fault('backup-damaged'));
    const renamed = parseSealed('backup', withFreshChecksum({ ...sealed, format: 'sextant-backup' }));
    await expect(unseal('backup', renamed, key)).rejects.toEqual(fault('backup-damaged'));
  });
});

test.each(Object.entries(MAX_KDF_COST))('%s is bounded before anything is derived', (name, most) => {
  const asking = (cost: number) => withFreshChecksum({ ...sealed, kdf: { ...sealed.kdf, [name]: cost } });
  expect(parseSealed('vault', asking(most)).kdf).toHaveProperty(name, most);
  expect(() => parseSealed('vault', asking(most + 1))).toThrow(fault('vault-damaged'));
  expect(() => parseSealed('vault', asking(0))).toThrow(fault('vault-damaged'));
});

test('a newer version is named as such, whatever its shape', () => {
  expect(() => parseSealed('vault', { format: 'sextant-vault', version: 99, box: [] })).toThrow(fault('vault-newer'));
});
