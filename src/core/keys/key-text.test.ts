import {
  createMultisigThresholdPubkey,
  encodeAminoPubkey,
  encodeBech32Pubkey,
  encodeSecp256k1Pubkey,
  pubkeyToRawAddress,
} from '@cosmjs/amino';
import { bech32 } from '@scure/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBase64, toHex } from '../bytes.ts';
import { parsePrivateKey, readMultisigKey, readPublicKey } from './key-text.ts';
import { multisigAddressBytes } from './multisig.ts';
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
const amino = encodeSecp256k1Pubkey(publicKey);
const cosmospub = encodeBech32Pubkey(amino, 'cosmospub');

test.each(
  Object.entries({
    hex: `0x${toHex(publicKey)}`,
    base64: ` ${toBase64(publicKey)}\n`,
    bech32: cosmospub,
    'bech32 of another chain, in capitals and wrapped': encodeBech32Pubkey(amino, 'osmopub')
      .toUpperCase()
      .replace(/.{40}/, '$&\r\n'),
    'an old keys show': `- name: alice\n  type: local\n  pubkey: ${cosmospub}\n  threshold: 0\n  pubkeys: []\n`,
    'amino JSON': JSON.stringify(amino, null, 2),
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

const inBech32 = (bytes: Uint8Array) => bech32.encode('cosmospub', bech32.toWords(bytes), false);

test('a multisig in amino JSON or in bech32 has the address that CosmJS gives it', () => {
  const keys = Array.from({ length: 9 }, () => encodeSecp256k1Pubkey(randomSigner().publicKey));
  fc.assert(
    fc.property(fc.shuffledSubarray(keys, { minLength: 1 }), fc.nat(), (members, pick) => {
      const theirs = createMultisigThresholdPubkey(members, 1 + (pick % members.length), true);
      const pubkey = inBech32(encodeAminoPubkey(theirs));
      const pubkeys = members.map((member) => ({ pubkey: encodeBech32Pubkey(member, 'cosmospub'), weight: 1 }));
      const shown = JSON.stringify({ pubkey, threshold: theirs.value.threshold, pubkeys });
      for (const text of [JSON.stringify(theirs), JSON.stringify(theirs, null, 2), pubkey, shown]) {
        const ours = readMultisigKey(text) ?? expect.unreachable();
        expect(toHex(multisigAddressBytes(ours))).toBe(toHex(pubkeyToRawAddress(theirs)));
        expect(readPublicKey(text)).toBeUndefined();
      }
    }),
    { numRuns: 25 },
  );
});

test('a damaged or foreign key in those forms is never read as another', () => {
  const validator = { type: 'tendermint/PubKeyEd25519', value: toBase64(publicKey.subarray(1)) };
  const mixed = createMultisigThresholdPubkey([amino, validator], 1, true);
  for (const text of [JSON.stringify(mixed), inBech32(encodeAminoPubkey(mixed))]) {
    expect(() => readMultisigKey(text)).toThrow('no secp256k1 key');
  }
  expect(() => readPublicKey(cosmospub.slice(0, -1))).toThrow('cut off, or has a wrong character');
  expect(readPublicKey(encodeBech32Pubkey(validator, 'cosmosvalconspub'))).toBeUndefined();
  expect(readMultisigKey(cosmospub)).toBeUndefined();
});
