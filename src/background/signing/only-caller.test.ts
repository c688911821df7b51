import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const SRC = new URL('../../', import.meta.url);
const shipped = readdirSync(SRC, { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.tsx?$/.test(path) && !/\.test\.|\btesting\b/.test(path))
  .map((path) => ({ path, text: readFileSync(new URL(path, SRC), 'utf8') }));

/** The files that match, outside the folders that are named. */
const filesWith = (pattern: RegExp, ...outside: string[]) =>
  shipped
    .filter(({ path, text }) => pattern.test(text) && !outside.some((folder) => path.startsWith(folder)))
    .map(({ path }) => path)
    .sort();

test('one function signs with the curve, and one file of the keyring gives it a key', () => {
  expect(filesWith(/secp256k1\.sign\b/)).toEqual(['core/keys/signer.ts']);
  // The light client verifies validators’ signatures with it.
  expect(filesWith(/@noble\/curves\/secp256k1/, 'core/keys/', 'core/light/')).toEqual([]);
  expect(filesWith(/import [^;]*\b(signerOf|privateKeyAt|seedOf)\b[^;]* from/, 'core/keys/')).toEqual([
    'background/keyring/addresses.ts',
  ]);
});

test('only the keyring opens the vault', () => {
  const opens = /\b(readVault|readVaultWith|changeVault|unseal|unsealAs)\b|keyring\/(vault|session|contents)\.ts/;
  expect(filesWith(opens)).toContain('background/keyring/vault.ts');
  expect(filesWith(opens, 'background/keyring/', 'core/keys/')).toEqual([]);
});

test('the pipeline alone asks the keyring to sign, once, with the bytes of its review', () => {
  expect(filesWith(/\bsignWith\b/)).toEqual(['background/keyring/addresses.ts', 'background/signing/pipeline.ts']);
  const calls = shipped.flatMap(({ text }) => text.match(/(?<!function )\bsignWith\(.*\)/g) ?? []);
  expect(calls).toEqual(['signWith(reviewed.chain, request.accountId, reviewed.signBytes)']);
});
