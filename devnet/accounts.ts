import { generateKeyPairSync } from 'node:crypto';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { base64, bech32, hex } from '@scure/base';
import { HDKey } from '@scure/bip32';
import { generateMnemonic, mnemonicToSeedSync } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import type { Account, Validator } from './facts.ts';

// The local chain is what the wallet is tested against, so it borrows none of the wallet's key code.

export function keysOf(mnemonic: string): { privateKey: Uint8Array; publicKey: Uint8Array } {
  const { privateKey, publicKey } = HDKey.fromMasterSeed(mnemonicToSeedSync(mnemonic)).derive("m/44'/118'/0'/0/0");
  if (!privateKey || !publicKey) throw new Error('The phrase gave no key.');
  return { privateKey, publicKey };
}

/** The first account of a phrase. Phrases are random, so that none is ever published. */
export function newAccount(prefix: string, mnemonic: string = generateMnemonic(wordlist)): Account {
  return { address: bech32.encodeFromBytes(prefix, ripemd160(sha256(keysOf(mnemonic).publicKey))), mnemonic };
}

export function newEd25519Key(): Validator['consensus'] {
  const { d = '', x = '' } = generateKeyPairSync('ed25519').privateKey.export({ format: 'jwk' });
  const publicKey = Buffer.from(x, 'base64url');
  return {
    address: hex.encode(sha256(publicKey).subarray(0, 20)).toUpperCase(),
    publicKey: base64.encode(publicKey),
    seed: base64.encode(Buffer.from(d, 'base64url')),
  };
}

export function newValidator(prefix: string, moniker: string): Validator {
  const account = newAccount(prefix);
  const operatorAddress = bech32.encodeFromBytes(`${prefix}valoper`, bech32.decodeToBytes(account.address).bytes);
  return { moniker, operatorAddress, account, consensus: newEd25519Key() };
}
