import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, fromUtf8, toBase64 } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { openArmoredKey, readArmor } from './armor.ts';
import { bcrypt } from './bcrypt.ts';
import { signerOf } from './signer.ts';
import { EXPORTED, EXPORTED_BY_INJECTIVE } from './testing/exported-keys.ts';

const { argon2, password } = EXPORTED;

test.each(['argon2', 'bcrypt'] as const)('opens what the SDK exported under %s, with its passphrase only', (kdf) => {
  expect(openArmoredKey(EXPORTED[kdf], password)).toEqual(fromHex(EXPORTED.privateKey));
  expect(() => openArmoredKey(EXPORTED[kdf], 'sesame')).toThrow(expect.objectContaining({ code: 'wrong-password' }));
});

test('opens an Ethereum-style key, whose type has another amino name', () => {
  const { publicKey } = signerOf('ethsecp256k1', openArmoredKey(EXPORTED_BY_INJECTIVE, 'open sesame'));
  expect(toBase64(publicKey)).toBe('Ajewu3qCiNOO1JpSS13JjP8+tcqCTJ+dwN/bPZzWAPKZ');
});

test.each([
  { text: '', hash: 'g/oaNzVlQFb3jg.67P.r1snBL8ZffHa' },
  { text: 'a', hash: 'pxWERK5dD48FtKQB9hsa34JCcnvLiv.' },
  { text: 'long '.repeat(20), hash: 'JOUaCxYbl15kkPm3BkUvESn1w/miN1u' },
])("bcrypt equals the SDK's for a passphrase of $text.length bytes", ({ text, hash }) => {
  expect(bcrypt(fromUtf8(text), fromUtf8('0123456789abcdef'), 4)).toBe(`$2a$04$KBCwKxOzLha2MUDgW0PjXe${hash}`);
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
  { text: argon2.replace('argon2', 'bcrypt'), code: 'armor-damaged', names: 'length' },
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
