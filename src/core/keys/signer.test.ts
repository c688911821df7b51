import { inspect } from 'node:util';
import { keccak256, Secp256k1, sha256 } from '@cosmjs/crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concat, fromHex, fromUtf8, toHex } from '../bytes.ts';
import { addressBytesOf, KEY_TYPES, verifySignature } from './public-key.ts';
import { signerOf } from './signer.ts';
import { phraseSigner, randomSigner, TEST_PHRASE } from './testing/signers.ts';

const message = fromUtf8('pay the rent');
const ORDER = secp256k1.Point.Fn.ORDER;
const bytesOf = (scalar: bigint) => fromHex(scalar.toString(16).padStart(64, '0'));
const privateKeys = fc.bigInt({ min: 1n, max: ORDER - 1n }).map(bytesOf);

test.each([
  { keyType: 'secp256k1', hash: sha256 },
  { keyType: 'ethsecp256k1', hash: keccak256 },
] as const)('$keyType signatures equal those of CosmJS, and verify', async ({ keyType, hash }) => {
  await fc.assert(
    fc.asyncProperty(privateKeys, fc.uint8Array(), async (privateKey, bytes) => {
      const signer = signerOf(keyType, privateKey);
      const theirs = await Secp256k1.createSignature(hash(bytes), privateKey);
      expect(signer.sign(bytes)).toEqual(concat(theirs.r(32), theirs.s(32)));
      expect(verifySignature(keyType, signer.publicKey, bytes, theirs.toFixedLength().subarray(0, 64))).toBe(true);
    }),
    { numRuns: 10 },
  );
});

test.each(KEY_TYPES)('a %s signature holds for one message, key and key type, with a low s', (keyType) => {
  const { publicKey, sign } = randomSigner(keyType);
  const signature = sign(message);
  const highS = concat(signature.subarray(0, 32), bytesOf(ORDER - BigInt(`0x${toHex(signature.subarray(32))}`)));
  const otherType = keyType === 'secp256k1' ? 'ethsecp256k1' : 'secp256k1';

  expect(verifySignature(keyType, publicKey, message, signature)).toBe(true);
  expect(verifySignature(keyType, publicKey, fromUtf8('pay the rest'), signature)).toBe(false);
  expect(verifySignature(keyType, randomSigner().publicKey, message, signature)).toBe(false);
  expect(verifySignature(otherType, publicKey, message, signature)).toBe(false);
  expect(verifySignature(keyType, publicKey, message, highS)).toBe(false);
  expect(verifySignature(keyType, publicKey, message, new Uint8Array(64))).toBe(false);
  expect(verifySignature(keyType, publicKey, message, concat(signature, Uint8Array.of(1)))).toBe(
    keyType === 'ethsecp256k1',
  );
});

test('malformed keys and signatures are false, never an exception', () => {
  const near = (length: number) => fc.uint8Array({ minLength: length - 1, maxLength: length + 1 });
  const keys = fc.oneof(near(33), fc.constant(randomSigner().publicKey));
  fc.assert(
    fc.property(fc.constantFrom(...KEY_TYPES), keys, near(64), (keyType, publicKey, signature) => {
      expect(verifySignature(keyType, publicKey, message, signature)).toBe(false);
    }),
  );
});

test('an Ethereum-style address is the one that Ethereum wallets show', async () => {
  const { publicKey } = await phraseSigner(TEST_PHRASE, 'ethsecp256k1');
  expect(toHex(addressBytesOf('ethsecp256k1', publicKey))).toBe('9858EFFD232B4033E47D90003D41EC34ECAEDA94');
});

test('bytes that are no point have no address', () => {
  expect(() => addressBytesOf('secp256k1', new Uint8Array(33))).toThrow(
    expect.objectContaining({ code: 'bad-public-key' }),
  );
});

test.each([new Uint8Array(32), bytesOf(ORDER), new Uint8Array(31).fill(1)])('refuses private key %#', (privateKey) => {
  expect(() => signerOf('secp256k1', privateKey)).toThrow(expect.objectContaining({ code: 'bad-private-key' }));
});

test('printing a signer shows no private key', () => {
  const signer = signerOf('secp256k1', new Uint8Array(32).fill(77));
  expect(inspect(signer, { showHidden: true, depth: 5 })).not.toMatch(/77,\s+77/);
});
