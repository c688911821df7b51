import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBase64, toHex } from '../bytes.ts';
import { parsePrivateKey, readMultisigKey, readPublicKey } from './key-text.ts';
import { randomSigner } from './testing/signers.ts';

test('a private key is read in any case, with 0x, quotes or line breaks', () => {
  const keys = fc.uint8Array({ minLength: 32, maxLength: 32, min: 1, max: 254 });
  fc.assert(
    fc.property(keys, (key) => {
      const hex = toHex(key);
      for (const text of [hex, `0x${hex.toLowerCase()}\r\n`, ` "${hex}"`, `${hex.slice(0, 30)}\n${hex.slice(30)}`]) {
        expect(parsePrivateKey(text)).toEqual(key);
      }
    }),
  );
});

test.each([
  { text: 'ab'.repeat(31), names: 'has 62' },
  { text: `${'ab'.repeat(31)}oo`, names: 'a to f' },
  { text: '00'.repeat(32), names: 'not a valid' },
  { text: 'ff'.repeat(32), names: 'not a valid' },
])('a bad private key is refused: $names', ({ text, names }) => {
  expect(() => parsePrivateKey(text)).toThrow(
    expect.objectContaining({ code: 'bad-private-key', message: expect.stringContaining(names) }),
  );
});

const { publicKey } = randomSigner();
const json = JSON.stringify({ '@type': '/cosmos.crypto.secp256k1.PubKey', key: toBase64(publicKey) });

test.each(
  Object.entries({
    hex: `0x${toHex(publicKey)}`,
    base64: ` ${toBase64(publicKey)}\n`,
    'keys show --pubkey': json,
    'keys show': `- address: cosmos1…\n  name: alice\n  pubkey: '${json}'\n  type: local\n`,
    'keys show --output json': JSON.stringify({ name: 'alice', pubkey: json }),
  }),
)('a public key is read from %s', (_, text) => {
  expect(readPublicKey(text)).toEqual(publicKey);
});

test('no other text is a public key', () => {
  expect(readPublicKey(`{"public_keys":[${json},${json}]}`)).toBeUndefined();
  expect(readPublicKey(`05${toHex(publicKey).slice(2)}`)).toBeUndefined();
  fc.assert(fc.property(fc.string({ maxLength: 70, size: 'max' }), (text) => readPublicKey(text) === undefined));
});

test('a multisig key keeps its order, and is refused if a member could be missing', () => {
  const members = [randomSigner().publicKey, publicKey];
  const keys = members.map((key) => ({ '@type': '/cosmos.crypto.secp256k1.PubKey', key: toBase64(key) }));
  const print = (public_keys: unknown[]) =>
    JSON.stringify({ '@type': '/cosmos.crypto.multisig.LegacyAminoPubKey', threshold: 1, public_keys });
  const unsupported = expect.objectContaining({ code: 'multisig-unsupported' });

  expect(readMultisigKey(print(keys))).toEqual({ threshold: 1, members });
  expect(readMultisigKey(JSON.stringify({ pubkey: print(keys) }))).toEqual({ threshold: 1, members });
  expect(readMultisigKey(json)).toBeUndefined();
  expect(readPublicKey(print(keys.slice(1)))).toBeUndefined();
  expect(() => readMultisigKey(print(keys).split('},')[0] as string)).toThrow(unsupported);
  expect(() => readMultisigKey(print([keys[0], JSON.parse(print(keys))]))).toThrow(unsupported);
  expect(() => readMultisigKey(print(keys).replace('secp256k1', 'secp256r1'))).toThrow(unsupported);
});
