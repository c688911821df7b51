import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toBase64 } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { openArmoredKey, readArmor } from './armor.ts';
import { signerOf } from './signer.ts';
import { EXPORTED, EXPORTED_BY_INJECTIVE } from './testing/exported-keys.ts';

const { argon2, password } = EXPORTED;

test('opens what the SDK exported, with its passphrase only', () => {
  expect(openArmoredKey(argon2, password)).toEqual(fromHex(EXPORTED.privateKey));
  expect(() => openArmoredKey(argon2, 'sesame')).toThrow(expect.objectContaining({ code: 'wrong-password' }));
});

test('opens an Ethereum-style key, whose type has another amino name', () => {
  const { publicKey } = signerOf('ethsecp256k1', openArmoredKey(EXPORTED_BY_INJECTIVE, 'open sesame'));
  expect(toBase64(publicKey)).toBe('Ajewu3qCiNOO1JpSS13JjP8+tcqCTJ+dwN/bPZzWAPKZ');
});

test.each(
  Object.entries({
    CRLF: argon2.replaceAll('\n', '\r\n'),
    'one line': argon2.replaceAll('\n', ' '),
    'indented lines': argon2.replaceAll('\n', ' \n\t'),
    'no blank line': argon2.replace('\n\n', '\n'),
    'no checksum': argon2.replace('=uTOB\n', ''),
    'the prompts around it': `Enter passphrase to encrypt the exported key:\n${argon2}$ `,
  }),
)('reads the armor with %s', (_, text) => {
  expect(readArmor(text)).toEqual(readArmor(argon2));
});

test.each([
  { text: 'hello', code: 'not-armor', names: 'BEGIN' },
  { text: argon2 + argon2, code: 'armor-several', names: 'one at a time' },
  { text: argon2.slice(0, 150), code: 'armor-damaged', names: 'cut off' },
  { text: argon2.replace('dOd', 'd0d'), code: 'armor-damaged', names: 'checksum' },
  { text: argon2.replace('dOd', 'd'), code: 'armor-damaged', names: 'base64' },
  { text: argon2.replace('B96D', ''), code: 'armor-damaged', names: 'salt' },
  { text: EXPORTED.bcrypt, code: 'armor-unsupported', names: '--unarmored-hex' },
  { text: EXPORTED.bcrypt.replace('bcrypt', 'argon2'), code: 'armor-damaged', names: 'length' },
  { text: argon2.replace('argon2', 'scrypt'), code: 'armor-unsupported', names: 'kdf' },
  { text: argon2.replace('secp256k1', 'ed25519'), code: 'armor-unsupported', names: 'secp256k1' },
])('$code: $names', ({ text, code, names }) => {
  expect(() => openArmoredKey(text, password)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(names) }),
  );
});

test('an edit anywhere gives the same body or a fault', () => {
  const { body } = readArmor(argon2);
  fc.assert(
    fc.property(fc.nat(argon2.length), fc.nat(5), fc.string({ maxLength: 3 }), (at, cut, inserted) => {
      let outcome: unknown;
      try {
        outcome = readArmor(argon2.slice(0, at) + inserted + argon2.slice(at + cut)).body;
      } catch (error) {
        outcome = error;
      }
      expect(outcome).toBeOneOf([body, expect.any(Fault)]);
    }),
  );
});
