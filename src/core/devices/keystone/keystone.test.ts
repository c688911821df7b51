import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toHex } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { ALICE, BOB, CAROL } from '../../tx/testing/cast.ts';
import { deviceKeyOn } from '../keys.ts';
import { toBytewords } from './bytewords.ts';
import { decodeCbor, encodeCbor } from './cbor.ts';
import { type KeystoneRequest, readKeystoneAccounts, readKeystoneSignature, signRequestOf } from './messages.ts';
import { exportOf, framesFrom, registry } from './testing/device.ts';
import { framesOf, MAX_UR_BYTES, urReader } from './ur.ts';

const fault = (code: string) => expect.objectContaining({ code });
const uint32 = fc.nat(2 ** 32 - 1);
const step = fc.nat(2 ** 31 - 1);
const paths = fc.tuple(step, step, step).map(([coin, account, index]) => `m/44'/${coin}'/${account}'/0/${index}`);
const messages = fc.uint8Array({ minLength: 1, maxLength: 3000, size: 'max' });
const REQUEST: KeystoneRequest = {
  id: '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d',
  chainId: 'test_9001-2',
  keyType: 'secp256k1',
  mode: 'amino',
  signBytes: Uint8Array.of(1),
  address: ALICE.address,
  publicKey: ALICE.publicKey,
  path: "m/44'/118'/0'/0/0",
  fingerprint: 7,
};
const idBytes = (id: string) => Buffer.from(id.replaceAll('-', ''), 'hex');
const answerOf = (signature: Uint8Array, id = REQUEST.id, key = ALICE.publicKey) =>
  new registry.CosmosSignature(Buffer.from(signature), idBytes(id), Buffer.from(key)).toCBOR();

describe('the vendor’s libraries agree', () => {
  test('on a request, to the byte', () => {
    const modes = fc.constantFrom('amino', 'direct');
    const requests = fc.record({
      id: fc.uuid({ version: 4 }),
      mode: modes,
      signBytes: messages,
      path: paths,
      fingerprint: uint32,
    });
    fc.assert(
      fc.property(requests, (given) => {
        const { id, mode, signBytes, path, fingerprint } = given;
        const theirs = registry.CosmosSignRequest.constructCosmosRequest(
          id,
          [fingerprint.toString(16).padStart(8, '0')],
          Buffer.from(signBytes),
          registry.SignDataType[mode],
          [path],
          [ALICE.address],
          'Sextant',
        ).toUR();
        const ours = signRequestOf({ ...REQUEST, ...given });
        expect([ours.type, toHex(ours.cbor)]).toEqual([theirs.type, toHex(theirs.cbor)]);
      }),
    );
  });

  test('on a signature and on exported accounts', () => {
    const signatures = fc.uint8Array({ minLength: 64, maxLength: 64 });
    fc.assert(
      fc.property(signatures, uint32, paths, (signature, fingerprint, path) => {
        expect(toHex(readKeystoneSignature(answerOf(signature), REQUEST))).toBe(toHex(signature));
        const keys = [{ path, publicKey: ALICE.publicKey }];
        const cbor = Uint8Array.from(exportOf(fingerprint, keys).cbor);
        expect(readKeystoneAccounts(cbor)).toEqual([{ kind: 'keystone', fingerprint, keys }]);
      }),
    );
  });

  test('on every frame, mixtures too', () => {
    fc.assert(
      fc.property(messages, (cbor) => {
        const { count, frame } = framesOf({ type: 'bytes', cbor });
        const theirs = framesFrom({ type: 'bytes', cbor }, 200, count + 12);
        expect(theirs.map((_, at) => frame(at + 1))).toEqual(theirs);
      }),
      { numRuns: 30 },
    );
  });

  test('their frames are read in any order, even with every plain fragment missing', () => {
    const given = fc.tuple(
      fc.uint8Array({ minLength: 100, maxLength: 900, size: 'max' }),
      fc.integer({ min: 60, max: 200 }),
    );
    fc.assert(
      fc.property(given, fc.nat(15), fc.gen(), ([cbor, size], missed, draw) => {
        const frames = framesFrom({ type: 'bytes', cbor }, size, 70).slice(missed);
        const read = urReader('bytes', '');
        const shuffled = draw(fc.shuffledSubarray, frames, { minLength: frames.length });
        expect(shuffled.map((text) => read(text.toLowerCase()).cbor).find(Boolean)).toEqual(cbor);
      }),
      { numRuns: 20 },
    );
  });
});

test('CBOR reads back what was written, and refuses all else in words', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      uint32,
      fc.boolean(),
      fc.string({ unit: 'grapheme' }),
      fc.uint8Array(),
      fc.array(tie('value')),
      fc.array(fc.tuple(uint32, tie('value'))).map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, fc.uint8Array(), (written, noise) => {
      const bytes = encodeCbor(written);
      expect(decodeCbor(bytes)).toEqual(written);
      expect(() => decodeCbor(bytes.subarray(0, -1))).toThrow(fault('qr-damaged'));
      expect(() => readKeystoneAccounts(noise)).toThrow(Fault);
      expect(() => readKeystoneSignature(bytes, REQUEST)).toThrow(Fault);
    }),
  );
  for (const hostile of [new Uint8Array(5000).fill(0x81), [0x9a, 255, 255, 255, 255], [0xa2, 1, 1, 1, 2], [0, 0]]) {
    expect(() => decodeCbor(Uint8Array.from(hostile))).toThrow(fault('qr-damaged'));
  }
});

test('a reader refuses other codes and false frames, and starts afresh with a new message', () => {
  const read = urReader('bytes', 'Not that one.');
  const [first, second] = [1, 2].map((fill) => framesOf({ type: 'bytes', cbor: new Uint8Array(300).fill(fill) }).frame);
  const forged = (place: string, part: (number | Uint8Array)[]) => () =>
    read(`UR:BYTES/${place}/${toBytewords(encodeCbor(part))}`);
  for (const other of [ALICE.address, first(1).replace('BYTES', 'PSBT')])
    expect(() => read(other)).toThrow('Not that one.');
  expect(() => read(first(1).replace('ADAD', 'AOAD'))).toThrow(fault('qr-damaged'));
  expect(forged('1-5000', [1, 5000, 5000, 0, Uint8Array.of(1)])).toThrow(fault('qr-damaged'));
  expect(forged('1-2', [1, 2, 900, 0, Uint8Array.of(1)])).toThrow(fault('qr-damaged'));
  expect(forged('1-1', [1, 1, 1, 0, Uint8Array.of(1)])).toThrow(fault('qr-damaged'));
  expect([first(1), second(2), second(2)].map(read)).toEqual(Array(3).fill({ progress: 0.5 }));
  expect(read(second(1)).cbor).toEqual(new Uint8Array(300).fill(2));
});

test('an answer must be to this request, from this key', () => {
  const read = (answer: Uint8Array) => () => readKeystoneSignature(answer, REQUEST);
  const signature = new Uint8Array(64);
  expect(read(answerOf(signature, REQUEST.id.replace('9', '8')))).toThrow(fault('qr-other-request'));
  expect(read(answerOf(signature, REQUEST.id, BOB.publicKey))).toThrow(fault('device-other'));
  expect(read(answerOf(new Uint8Array(65)))).toThrow(fault('qr-damaged'));
  expect(() => signRequestOf({ ...REQUEST, signBytes: new Uint8Array(MAX_UR_BYTES) })).toThrow(
    fault('device-too-large'),
  );
});

test('a chain that hashes with Keccak gets the other request, whose answer has no key', () => {
  const request = { ...REQUEST, keyType: 'ethsecp256k1', mode: 'direct' } as const;
  const { type, cbor } = signRequestOf(request);
  expect([type, decodeCbor(cbor)]).toMatchObject(['evm-sign-request', { 3: 3, 4: 9001, 5: { 2: 7 } }]);
  expect(readKeystoneSignature(encodeCbor({ 1: idBytes(REQUEST.id), 2: new Uint8Array(65) }), request)).toHaveLength(
    64,
  );
});

test('an account has each chain’s own coin type where the export does, and else the usual one', () => {
  const key = (coin: number, index: number, { publicKey }) => ({ path: `m/44'/${coin}'/0'/0/${index}`, publicKey });
  const bitcoin = { path: "m/84'/0'/0'", publicKey: ALICE.publicKey };
  const read = (...keys) => readKeystoneAccounts(Uint8Array.from(exportOf(7, keys).cbor));
  const [first, second] = read(key(330, 0, BOB), key(118, 1, CAROL), bitcoin, key(118, 0, ALICE));
  const on = (coinType: number, account = first) =>
    deviceKeyOn({ prefix: 'x', keyType: 'secp256k1', coinType }, account);
  expect([on(330), on(459), on(118, second)]).toMatchObject(
    [BOB, ALICE, CAROL].map(({ publicKey }) => ({ publicKey })),
  );
  expect(deviceKeyOn({ prefix: 'inj', keyType: 'ethsecp256k1', coinType: 60 }, first)).toBeUndefined();
  expect(() => read(bitcoin)).toThrow('no Cosmos account');
  expect(() => read(key(118, 0, { publicKey: new Uint8Array(33) }))).toThrow(fault('bad-public-key'));
});
