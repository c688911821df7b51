import { Bip39, EnglishMnemonic, Slip10, Slip10Curve, stringToPath } from '@cosmjs/crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { privateKeyAt, seedOf } from './derive.ts';
import { MAX_PATH_STEP, standardPath } from './path.ts';
import { TEST_PHRASE } from './testing/signers.ts';

const theirKey = (seed: Uint8Array, path: string) =>
  Slip10.derivePath(Slip10Curve.Secp256k1, seed, stringToPath(path)).privkey;

test('keys equal those of CosmJS for any passphrase, coin type and index', async () => {
  const step = fc.nat(MAX_PATH_STEP);
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'grapheme' }), step, step, async (passphrase, coinType, index) => {
      const path = standardPath(coinType, index);
      const theirSeed = await Bip39.mnemonicToSeed(new EnglishMnemonic(TEST_PHRASE), passphrase);
      expect(privateKeyAt(await seedOf(TEST_PHRASE, passphrase), path)).toEqual(theirKey(theirSeed, path));
    }),
    { numRuns: 8 },
  );
});

test('a parent key that starts with a zero byte keeps that byte', () => {
  const seeds = Array.from({ length: 4096 }, (_, n) => Uint8Array.of(n >> 8, n, ...new Uint8Array(14)));
  const seed = seeds.find((candidate) => theirKey(candidate, 'm')[0] === 0) as Uint8Array;
  expect(privateKeyAt(seed, "m/44'")).toEqual(theirKey(seed, "m/44'"));
});
