import { base64nopad } from '@scure/base';
import { concat, fromUtf8 } from '../bytes.ts';

// Only for opening keys that SDK 0.47 and older exported. Its result is tried on an authenticated cipher, so a mistake
// here could refuse a key but never yield a wrong one. Nothing in the wallet is protected by it.

const SUBKEYS = 18;
const STATE_WORDS = SUBKEYS + 4 * 256;
const ALPHANUMERIC = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** Base64 with the two signs first, not last. */
const encode = (bytes: Uint8Array): string =>
  base64nopad.encode(bytes).replace(/./g, (digit) => `./${ALPHANUMERIC}`.charAt(`${ALPHANUMERIC}+/`.indexOf(digit)));

/** Blowfish starts from the binary digits of π, here by Machin's formula rather than from a table of 4 kB. */
function initialState(): Uint32Array {
  const bits = BigInt(32 * STATE_WORDS + 64);
  const arctanOfInverse = (x: bigint): bigint => {
    let sum = 0n;
    for (let power = (1n << bits) / x, n = 1n; power !== 0n; power /= -x * x, n += 2n) sum += power / n;
    return sum;
  };
  const pi = 16n * arctanOfInverse(5n) - 4n * arctanOfInverse(239n);
  return Uint32Array.from({ length: STATE_WORDS }, (_, i) =>
    Number(BigInt.asUintN(32, pi >> (bits - BigInt(32 * i + 32)))),
  );
}

/** The first `count` big-endian words of `bytes`, repeated as often as needed. */
function wordsOf(bytes: Uint8Array, count: number): Uint32Array {
  const view = new DataView(Uint8Array.from({ length: 4 * count }, (_, i) => bytes[i % bytes.length] as number).buffer);
  return Uint32Array.from({ length: count }, (_, i) => view.getUint32(4 * i));
}

/** Enciphers a block of two words in place. */
function encipher(state: Uint32Array, block: Uint32Array): void {
  let left = block[0] as number;
  let right = block[1] as number;
  for (let round = 0; round < 16; round++) {
    const x = left ^ (state[round] as number);
    const sum = (state[SUBKEYS + (x >>> 24)] as number) + (state[SUBKEYS + 256 + ((x >>> 16) & 255)] as number);
    const mixed = sum ^ (state[SUBKEYS + 512 + ((x >>> 8) & 255)] as number);
    left = right ^ (mixed + (state[SUBKEYS + 768 + (x & 255)] as number));
    right = x;
  }
  block[0] = right ^ (state[17] as number);
  block[1] = left ^ (state[16] as number);
}

function expand(state: Uint32Array, key: Uint32Array, salt: Uint32Array = new Uint32Array(4)): void {
  for (let i = 0; i < SUBKEYS; i++) state[i] = (state[i] as number) ^ (key[i] as number);
  const block = new Uint32Array(2);
  for (let i = 0; i < STATE_WORDS; i += 2) {
    block[0] = (block[0] as number) ^ (salt[i % 4] as number);
    block[1] = (block[1] as number) ^ (salt[(i + 1) % 4] as number);
    encipher(state, block);
    state[i] = block[0] as number;
    state[i + 1] = block[1] as number;
  }
}

/** The 60-character `$2a$` string for a 16-byte salt. */
export function bcrypt(password: Uint8Array, salt: Uint8Array, cost: number): string {
  const keyWords = wordsOf(concat(password, Uint8Array.of(0)), SUBKEYS);
  const saltWords = wordsOf(salt, SUBKEYS);
  const state = initialState();
  expand(state, keyWords, saltWords);
  for (let round = 0; round < 2 ** cost; round++) {
    expand(state, keyWords);
    expand(state, saltWords);
  }
  const text = wordsOf(fromUtf8('OrpheanBeholderScryDoubt'), 6);
  for (let i = 0; i < 3 * 64; i++) encipher(state, text.subarray(2 * (i % 3)));
  const hash = Uint8Array.from({ length: 23 }, (_, i) => (text[i >> 2] as number) >>> (24 - 8 * (i % 4)));
  return `$2a$${String(cost).padStart(2, '0')}$${encode(salt)}${encode(hash)}`;
}
