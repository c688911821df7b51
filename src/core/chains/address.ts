import { bech32 } from '@scure/base';
import { Fault } from '../fault.ts';
import type { Chain } from './chain.ts';
import prefixNames from './prefixes.generated.json' with { type: 'json' };

/** The SDK's own bounds, which are wider than Bitcoin's. */
const MAX_ADDRESS_LENGTH = 1023;
const MAX_ADDRESS_BYTES = 255;
/** A key's address, and a contract's or module's. Tokens sent to any other length are out of everyone's reach. */
const ACCOUNT_BYTES = [20, 32];

const chainNames = new Map<string, string>(Object.entries(prefixNames));

export function encodeAddress(prefix: string, bytes: Uint8Array): string {
  if (bytes.length > MAX_ADDRESS_BYTES) throw new Fault('address-invalid', 'That is not an address.');
  return bech32.encode(prefix, bech32.toWords(bytes), MAX_ADDRESS_LENGTH);
}

/** Reads an address exactly as a chain would. For what a person typed, use `parseAddress`. */
export function decodeAddress(text: string): { prefix: string; bytes: Uint8Array } {
  if (text.length > MAX_ADDRESS_LENGTH || !/^[!-~]+1[a-z0-9]{7,}$/i.test(text)) {
    throw new Fault('address-invalid', 'That is not an address.');
  }
  const decoded = bech32.decodeUnsafe(text, MAX_ADDRESS_LENGTH);
  if (!decoded) {
    throw new Fault('address-checksum', 'This address fails its checksum: a character is wrong or missing.');
  }
  const bytes = bech32.fromWordsUnsafe(decoded.words);
  if (!bytes || bytes.length === 0 || bytes.length > MAX_ADDRESS_BYTES) {
    throw new Fault('address-invalid', 'That is not an address.');
  }
  return { prefix: decoded.prefix, bytes };
}

/** The name of the built-in chain whose addresses start with `prefix`. */
export function chainNameOfPrefix(prefix: string): string | undefined {
  return chainNames.get(prefix);
}

function wrongPrefix(prefix: string, chain: Pick<Chain, 'prefix' | 'name'>): Fault {
  const expected = `Addresses on ${chain.name} start with ${chain.prefix}1.`;
  if (prefix === `${chain.prefix}valoper`) {
    return new Fault('address-validator', `This is a validator’s address, not an account’s. ${expected}`);
  }
  const other = chainNameOfPrefix(prefix);
  const found = other
    ? `This is ${/^[AEIO]/.test(other) ? 'an' : 'a'} ${other} address.`
    : 'This address is of another chain.';
  return new Fault('address-other-chain', `${found} ${expected}`);
}

/** Reads an account's address as people paste it, and gives its one canonical form. */
export function parseAddress(pasted: string, chain: Pick<Chain, 'prefix' | 'name'>): string {
  // Mail and chat programs wrap lines and add invisible characters. The checksum still guards what is left.
  const text = pasted.replace(/[\s\p{Cf}]/gu, '').toLowerCase();
  if (text === '') throw new Fault('address-empty', 'Enter an address.');
  if (/^0x[0-9a-f]{40}$/.test(text)) {
    throw new Fault(
      'address-ethereum',
      `This is an Ethereum-style address. Use the form that starts with ${chain.prefix}1.`,
    );
  }
  const { prefix, bytes } = decodeAddress(text);
  if (prefix !== chain.prefix) throw wrongPrefix(prefix, chain);
  if (!ACCOUNT_BYTES.includes(bytes.length)) {
    throw new Fault('address-length', 'This address has a length that no account has.');
  }
  return text;
}
