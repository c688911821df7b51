import { bech32 } from '@scure/base';
import { entropyToMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Fault } from '../fault.ts';
import { privateKeyAt, seedOf } from './derive.ts';
import { standardPath } from './path.ts';
import { looksLikePhrase, newPhrase, parsePhrase } from './phrase.ts';
import { addressBytesOf, type KeyType } from './public-key.ts';
import { publicKeyOf } from './signer.ts';
import { TEST_ADDRESS, TEST_PHRASE } from './testing/signers.ts';

const words = TEST_PHRASE.split(' ');
const numbered = (list: string[], mark = '. ') => list.map((word, index) => `${index + 1}${mark}${word}`);
const phrases = fc
  .constantFrom(16, 20, 24, 28, 32)
  .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
  .map((entropy) => entropyToMnemonic(entropy, wordlist));

async function addressOf(
  text: string,
  { passphrase = '', coinType = 118, prefix = 'cosmos', keyType = 'secp256k1' as KeyType } = {},
) {
  const privateKey = privateKeyAt(await seedOf(text, passphrase), standardPath(coinType));
  return bech32.encodeFromBytes(prefix, addressBytesOf(keyType, publicKeyOf(privateKey)));
}

describe('a phrase as people keep it', () => {
  test.each(
    Object.entries({
      plain: TEST_PHRASE,
      'in capitals': TEST_PHRASE.toUpperCase(),
      'one word a line': `${words.join('\n')}\n`,
      'one word a line, with CRLF': `${words.join('\r\n')}\r\n`,
      'with doubled and trailing spaces': ` ${words.join('  ')} `,
      'with non-breaking spaces': words.join('\u00a0'),
      'with commas': words.join(', '),
      'with commas alone': words.join(','),
      numbered: numbered(words).join(' '),
      'numbered without spaces': numbered(words, ')').join(' '),
      'in quotes, after a byte-order mark': `\ufeff“${TEST_PHRASE}”`,
      'with soft hyphens': TEST_PHRASE.replaceAll('aban', 'aban\u00ad'),
      'as four-letter stems': words.map((word) => word.slice(0, 4)).join(' '),
    }),
  )('%s', async (_, text) => {
    expect(await addressOf(text)).toBe(TEST_ADDRESS);
  });

  test('any phrase survives any separator, case and numbering', () => {
    const separators = fc.constantFrom(' ', '  ', '\t', '\r\n', ', ', ';', '\u00a0', '\u3000', ' - ', '\u200b ');
    fc.assert(
      fc.property(phrases, separators, fc.boolean(), fc.boolean(), (phrase, separator, upper, numbers) => {
        const list = (upper ? phrase.toUpperCase() : phrase).split(' ');
        expect(parsePhrase((numbers ? numbered(list) : list).join(separator))).toBe(phrase);
      }),
    );
  });

  test('numbered columns that were copied row by row are read by their numbers', () => {
    fc.assert(
      fc.property(phrases, (phrase) => {
        const entries = numbered(phrase.split(' '));
        const rows = entries.length / 3;
        const grid = entries.slice(0, rows).map((first, row) => [first, entries[row + rows], entries[row + 2 * rows]]);
        expect(parsePhrase(grid.map((row) => row.join('\t')).join('\n'))).toBe(phrase);
      }),
    );
  });

  test('any phrase can be cut to its stems', () => {
    fc.assert(fc.property(phrases, (phrase) => parsePhrase(phrase.replace(/(\w{4})\w+/g, '$1')) === phrase));
  });
});

describe('a wrong phrase', () => {
  test.each([
    { text: words.with(2, 'abandom').join(' '), code: 'phrase-word', names: 'Word 3 is' },
    { text: words.with(2, 'aband0n').with(8, 'aban').join(' '), code: 'phrase-word', names: 'Words 3 and 9 are' },
    { text: 'abandon '.repeat(12), code: 'phrase-checksum', names: 'checksum' },
    { text: words.slice(1).join(' '), code: 'phrase-count', names: 'has 11' },
    { text: '', code: 'phrase-count', names: 'has 0' },
    { text: `${'ábaco '.repeat(11)}abierto`, code: 'phrase-language', names: 'English' },
    { text: 'abandon '.repeat(100_000), code: 'phrase-count', names: 'far longer' },
  ])('$code: $names', ({ text, code, names }) => {
    expect(() => parsePhrase(text)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(names) }));
    expect(() => parsePhrase(text)).not.toThrow(/aban|baco/);
  });

  test('any text is refused with a fault', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 200 }), (text) => {
        expect(() => parsePhrase(text)).toThrow(Fault);
      }),
    );
  });
});

test.each([
  { passphrase: 'TREZOR', address: 'cosmos12fdxecq3dp28aaswp2n3yk35p782g3w9dz32m6' },
  { coinType: 330, prefix: 'terra', address: 'terra1amdttz2937a3dytmxmkany53pp6ma6dy4vsllv' },
  { coinType: 60, prefix: 'inj', keyType: 'ethsecp256k1', address: 'inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz' },
] as const)("the same phrase under another wallet's settings is $address", async ({ address, ...settings }) => {
  expect(await addressOf(TEST_PHRASE, settings)).toBe(address);
});

test.each([12, 24] as const)('a new phrase of %i words is valid, and new', (length) => {
  const phrase = newPhrase(length);
  expect(parsePhrase(phrase).split(' ')).toHaveLength(length);
  expect(newPhrase(length)).not.toBe(phrase);
});

describe('looksLikePhrase', () => {
  test('finds a phrase that is whole, inside other text, mistyped or cut off', () => {
    fc.assert(
      fc.property(phrases, (phrase) => {
        const list = phrase.split(' ');
        expect(looksLikePhrase(phrase)).toBe(true);
        expect(looksLikePhrase(`For the exchange, as it was asked of me: ${list.join(',').toUpperCase()}.`)).toBe(true);
        expect(looksLikePhrase(numbered(list.with(3, 'wrnog').with(7, 'tpyo')).join(' '))).toBe(true);
        expect(looksLikePhrase(list.slice(0, 9).join(' '))).toBe(true);
      }),
    );
  });

  test('finds an abridged phrase at the end of a memo as long as a site can send', () => {
    const stems = words.map((word) => word.slice(0, 4)).join(' ');
    expect(looksLikePhrase('zzz '.repeat(250_000) + stems)).toBe(true);
  });

  test.each([
    '',
    '104738291',
    'rent & <bills>',
    'Please find the rent for next month, and have a good time when you travel home this winter',
    'Thank you all very much for the gift that you sent, we will use it to build a fence',
    '{"forward":{"receiver":"osmo1abc","port":"transfer","channel":"channel-0","timeout":"10m","next":{}}}',
  ])('lets %j through', (memo) => {
    expect(looksLikePhrase(memo)).toBe(false);
  });
});
