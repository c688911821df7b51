import { secp256k1 } from '@noble/curves/secp256k1.js';
import { privateKeyAt, seedOf } from '../derive.ts';
import { standardPath } from '../path.ts';
import type { KeyType } from '../public-key.ts';
import { type Signer, signerOf } from '../signer.ts';

/** The public test phrase of BIP-39, and its first address. Never fund it. */
export const TEST_PHRASE = `${'abandon '.repeat(11)}about`;
export const TEST_ADDRESS = 'cosmos19rl4cm2hmr8afy4kldpxz3fka4jguq0auqdal4';

export const randomSigner = (keyType: KeyType = 'secp256k1'): Signer =>
  signerOf(keyType, secp256k1.utils.randomSecretKey());

export async function phraseSigner(phrase: string, keyType: KeyType = 'secp256k1'): Promise<Signer> {
  return signerOf(keyType, privateKeyAt(await seedOf(phrase), standardPath(keyType === 'secp256k1' ? 118 : 60)));
}
