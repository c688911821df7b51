import { HDKey } from '@scure/bip32';
import { mnemonicToSeedWebcrypto } from '@scure/bip39';
import { parsePhrase } from './phrase.ts';

/** Every character of a BIP-39 passphrase counts, spaces too: any other passphrase is simply another wallet. */
export const seedOf = async (phrase: string, passphrase = ''): Promise<Uint8Array> =>
  mnemonicToSeedWebcrypto(parsePhrase(phrase), passphrase);

/** `path` is as `parsePath` or `standardPath` gives it. */
export function privateKeyAt(seed: Uint8Array, path: string): Uint8Array {
  // A key that descends from a seed always has its private half.
  return HDKey.fromMasterSeed(seed).derive(path).privateKey as Uint8Array;
}
