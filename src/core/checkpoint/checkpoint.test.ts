import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { fromUtf8, toBase64, toHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { parseTime } from '../time.ts';
import { CheckpointSchema, MAX_GENESIS_VALIDATORS, parseBlockHash, parseHeight } from './checkpoint.ts';
import { readGenesis } from './genesis.ts';

const refusal = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe('a typed checkpoint', () => {
  test.each([
    '1234567',
    ' 1234567\n',
    '#1,234,567',
    '1.234.567',
    '1 234 567',
    "1'234'567",
    '1\u202f234\u202f567',
    '"1234567",',
  ])('reads the height %j', (typed) => expect(parseHeight(typed)).toBe(1_234_567n));

  test.each(['', '0', '-5', '12.5', '1,23', '1e6', '0x10', '9223372036854775808'])('refuses the height %j', (typed) => {
    expect(() => parseHeight(typed)).toThrow(refusal('bad-height', 'height'));
  });

  test('reads back any height and any hash, however it is written', () => {
    const hashes = fc.uint8Array({ minLength: 32, maxLength: 32 });
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 63n - 1n), hashes, (height, hash) => {
        expect(parseHeight(height.toLocaleString('de'))).toBe(height);
        const hex = toHex(hash);
        for (const typed of [hex, `0x${hex.toLowerCase()}`, ` "${hex}"\r\n`, hex.replace(/.{8}/g, '$& ')]) {
          expect(parseBlockHash(typed)).toEqual(hash);
        }
      }),
    );
  });

  test('names what is wrong with a hash', () => {
    expect(() => parseBlockHash('A'.repeat(63))).toThrow(refusal('bad-hash', 'this has 63'));
    expect(() => parseBlockHash('ABCD…1234')).toThrow(refusal('bad-hash', 'letters A to F'));
  });
});

describe('a checkpoint that comes as data', () => {
  const validator = { keyType: 'tendermint/PubKeyEd25519', publicKey: new Uint8Array(32), weight: 1n };
  const secp256k1 = { ...validator, keyType: 'tendermint/PubKeySecp256k1', publicKey: new Uint8Array(33) };
  const genesis = { chainId: 'c'.repeat(50), height: 1n, time: 0n, validators: [validator, secp256k1] };
  const block = { height: 1n, hash: new Uint8Array(32) };

  test.each([
    ['a short hash', block, { hash: new Uint8Array(31) }, 'length'],
    ['a long hash', block, { hash: new Uint8Array(33) }, 'length'],
    ['a long chain id', genesis, { chainId: 'c'.repeat(51) }, 'max_length'],
    ['no validators', genesis, { validators: [] }, 'min_length'],
    ['too many validators', genesis, { validators: Array(MAX_GENESIS_VALIDATORS + 1).fill(validator) }, 'max_length'],
    ['a validator of no weight', genesis, { validators: [{ ...validator, weight: 0n }] }, 'min_value'],
  ])('is refused with %s', (_, honest, change, rule) => {
    expect(v.is(CheckpointSchema, honest)).toBe(true);
    expect(v.safeParse(CheckpointSchema, { ...honest, ...change }).issues).toMatchObject([{ type: rule }]);
  });
});

describe('a genesis file', () => {
  test.each([
    ['1814400s', 1_814_400n * 10n ** 9n],
    ['90.5s', 90n * 10n ** 9n],
    [undefined, undefined],
  ])('with an unbonding time of %s states it', (unbonding_time, nanos) => {
    const app_state = { staking: { params: { unbonding_time } } };
    const file = { chain_id: 'a-1', genesis_time: '2026-01-01T00:00:00Z', validators, app_state };
    expect(readGenesis(fromUtf8(JSON.stringify(file))).unbondingTime).toBe(nanos);
  });

  const [keyA, keyB] = [1, 2].map((byte) => new Uint8Array(32).fill(byte));
  const ED25519 = 'tendermint/PubKeyEd25519';
  const sdkKey = (key: Uint8Array) => ({ '@type': '/cosmos.crypto.ed25519.PubKey', key: toBase64(key) });
  const listed = (key: Uint8Array, power: string, type = ED25519) => ({
    pub_key: { type, value: toBase64(key) },
    power,
  });
  const validators = [listed(keyA, '7'), listed(keyB, '3')];
  const head = { chain_id: 'test-1', genesis_time: '2026-01-01T00:00:00.5Z' };
  const text = JSON.stringify({ ...head, validators }, null, 2);
  const file = (json: object) => fromUtf8(JSON.stringify(json));
  const expected = {
    chainId: 'test-1',
    height: 1n,
    time: parseTime(head.genesis_time),
    validators: [
      { keyType: ED25519, publicKey: keyA, weight: 7n },
      { keyType: ED25519, publicKey: keyB, weight: 3n },
    ],
  };
  const creation = {
    '@type': '/cosmos.staking.v1beta1.MsgCreateValidator',
    pubkey: sdkKey(keyB),
    value: { amount: '3' },
  };
  const staking = {
    validators: [
      { consensus_pubkey: sdkKey(keyA), tokens: '7' },
      { consensus_pubkey: sdkKey(new Uint8Array(32)), tokens: '900', jailed: true },
    ],
  };
  const initial_val_set = [
    { pub_key: { ed25519: toBase64(keyA) }, power: '7' },
    { pub_key: { ed25519: toBase64(keyB) }, power: '3' },
  ];
  const genutil = { gen_txs: [{ body: { messages: [{ '@type': '/other' }, creation] } }] };

  test.each([
    ['with its validators at the top', fromUtf8(text)],
    [
      'with them under consensus',
      file({ ...head, initial_height: 1, consensus: { validators }, app_state: { staking } }),
    ],
    ['with them staked or still to be created', file({ ...head, validators: null, app_state: { staking, genutil } })],
    ['of a consumer chain', file({ ...head, app_state: { ccvconsumer: { initial_val_set } } })],
    [
      'of a later consumer chain, whose own stakers sign nothing',
      file({ ...head, app_state: { staking, ccvconsumer: { initial_val_set: [], provider: { initial_val_set } } } }),
    ],
    ["as a node's reply", file({ jsonrpc: '2.0', result: { genesis: { ...head, initial_height: '0', validators } } })],
    ['with a byte-order mark and CRLF', fromUtf8(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', new Uint8Array(Buffer.from(`\uFEFF${text}`, 'utf16le'))],
    ["after a command line's remark", fromUtf8(`gas estimate: 1234\n${text}`)],
  ])('%s', (_, bytes) => expect(readGenesis(bytes)).toEqual(expected));

  test('of a consumer chain states its own unbonding period', () => {
    const ccvconsumer = { params: { unbonding_period: '90s' }, initial_val_set };
    const app_state = { ccvconsumer, staking: { params: { unbonding_time: '1814400s' } } };
    expect(readGenesis(file({ ...head, app_state })).unbondingTime).toBe(90n * 10n ** 9n);
  });

  test('of a restarted chain begins at its own height', () => {
    expect(readGenesis(file({ ...head, validators, initial_height: '5200791' })).height).toBe(5_200_791n);
  });

  test.each([
    ['is empty', fromUtf8('\n')],
    ['is not JSON', fromUtf8('<html></html>')],
    ['cut off', fromUtf8(text.slice(0, -9))],
    ['compressed', Uint8Array.of(0x1f, 0x8b, 8, 0)],
    ['"chain_id" is missing', file({ body: {} })],
    ['"validators.0.power" is missing or malformed', file({ ...head, validators: [listed(keyA, '-1')] })],
    ['"initial_height" is missing or malformed', file({ ...head, validators, initial_height: -1 })],
    ['"initial_height" is missing or malformed', file({ ...head, validators, initial_height: 2 ** 53 })],
    ['"genesis_time" is missing or malformed', file({ ...head, validators, genesis_time: '2026-01-01 00:00' })],
    ['names no validators', file({ ...head, validators: [listed(keyA, '0')] })],
    ['twice', file({ ...head, validators: [...validators, listed(keyA, '1')] })],
    ['more than 10000', file({ ...head, validators: Array(10_001).fill(listed(keyA, '1')) })],
    ['no chain can have', file({ ...head, validators: [listed(keyA.slice(1), '1')] })],
    ['no chain can have', file({ ...head, validators: [listed(new Uint8Array(33), '1')] })],
    ['no chain can have', file({ ...head, validators: [listed(keyA, '1', 'tendermint/PubKeySecp256k1')] })],
    ['not base64', file({ ...head, validators: [{ pub_key: { type: ED25519, value: '?' }, power: '1' }] })],
  ])('is refused with "%s"', (words, bytes) => expect(() => readGenesis(bytes)).toThrow(refusal('bad-genesis', words)));

  test('is read out of a chat program’s fence', () => {
    expect(readGenesis(fromUtf8(`\`\`\`json\n${text}\n\`\`\`\n`))).toEqual(expected);
  });

  test('with another kind of key names it', () => {
    const bytes = file({ ...head, validators: [listed(keyA, '1', 'cometbft/PubKeyBls12_381')] });
    expect(() => readGenesis(bytes)).toThrow(refusal('unsupported-key', 'Bls12_381'));
  });

  test('is read or refused in words, whatever is changed in it', () => {
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(9), fc.string({ maxLength: 3 }), (at, cut, inserted) => {
        try {
          const { length } = readGenesis(fromUtf8(text.slice(0, at) + inserted + text.slice(at + cut))).validators;
          expect(length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(Fault);
        }
      }),
    );
  });
});
