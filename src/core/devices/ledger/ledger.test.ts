import { createRequire } from 'node:module';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromUtf8, toHex } from '../../bytes.ts';
import { encodeAddress } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { addressBytesOf, verifySignature } from '../../keys/index.ts';
import { compactOfDer } from '../../keys/public-key.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../keys/testing/signers.ts';
import { AuthInfo, TxBody } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { aminoDocOf, aminoSignBytes } from '../../tx/amino.ts';
import { MsgDelegate, MsgWithdrawDelegatorReward } from '../../tx/messages/index.ts';
import { ALICE } from '../../tx/testing/cast.ts';
import { deviceKeyOn } from '../keys.ts';
import { appVersion, openAppName, readAddress, signDocument } from './commands.ts';
import { isShownToEnd, unshownIn } from './display.ts';
import { replyReader, reportsOf } from './framing.ts';
import { confirmOnLedger, readLedgerAccounts, signOnLedger } from './ledger.ts';
import { splitClaim } from './split-claim.ts';
import { TestLedger } from './testing/device.ts';

const require = createRequire(import.meta.url);
const ledgersFraming = require('@ledgerhq/hw-transport-webhid/lib/hid-framing').default;
const ZondaxApp = require('@zondax/ledger-cosmos-js').default;

const DOCUMENT = fromUtf8('{"chain_id":"test-1","memo":""}');
const channels = fc.nat(0xffff);
const refused = (attempt: Promise<unknown>, code: string) => expect(attempt).rejects.toMatchObject({ code });

describe('the vendors’ own code agrees', () => {
  test('on HID reports, both ways', () => {
    fc.assert(
      fc.property(channels, fc.uint8Array({ maxLength: 260, size: 'max' }), (channel, apdu) => {
        const theirs = ledgersFraming(channel, 64).makeBlocks(Buffer.from(apdu));
        expect(reportsOf(channel, apdu).map(toHex)).toEqual(theirs.map(toHex));
        const read = replyReader(channel);
        const stranger = reportsOf(channel ^ 1, apdu)[0];
        expect(theirs.flatMap((report) => read(stranger) ?? read(Uint8Array.from(report)) ?? [])).toEqual([apdu]);
      }),
    );
  });

  test('on the commands for an address and for a signature', async () => {
    const der = secp256k1.Signature.fromBytes(ALICE.sign(DOCUMENT)).toBytes('der');
    const recorder = (sent: string[]) => async (apdu: Uint8Array) => {
      sent.push(toHex(apdu));
      return Buffer.from([...(apdu[1] === 4 ? ALICE.publicKey : apdu[2] === 2 ? der : []), 0x90, 0]);
    };
    const step = fc.nat(2 ** 31 - 1);
    const paths = fc.tuple(step, step, step).map(([coin, account, index]) => `m/44'/${coin}'/${account}'/0/${index}`);
    const lengths = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.constantFrom(249, 250, 251, 500));
    const documents = lengths.chain((length) => fc.uint8Array({ minLength: length, maxLength: length }));
    await fc.assert(
      fc.asyncProperty(paths, fc.stringMatching(/^[a-z]{3,20}$/), documents, async (path, prefix, document) => {
        const [ours, theirs]: string[][] = [[], []];
        const send = (cla, ins, p1, p2, data) =>
          recorder(theirs)(Uint8Array.of(cla, ins, p1, p2, data.length, ...data));
        const app = new ZondaxApp({ send, decorateAppAPIMethods() {} });
        await app.getAddressAndPubKey(path, prefix);
        await app.showAddressAndPubKey(path, prefix);
        await app.sign(path, Buffer.from(document), prefix, 0);
        await readAddress(recorder(ours), path, prefix);
        await readAddress(recorder(ours), path, prefix, { show: true });
        await signDocument(recorder(ours), path, prefix, document);
        expect(ours).toEqual(theirs);
      }),
    );
  });
});

test('a DER signature becomes 64 bytes with a low s, however short its numbers', () => {
  const { ORDER } = secp256k1.Point.Fn;
  const upTo = (max: bigint) => fc.oneof(fc.bigInt(1n, max), fc.bigInt(1n, 2n ** 200n));
  fc.assert(
    fc.property(upTo(ORDER - 1n), upTo(ORDER / 2n), fc.boolean(), (r, s, isHigh) => {
      const der = new secp256k1.Signature(r, isHigh ? ORDER - s : s).toBytes('der');
      expect(toHex(compactOfDer(der))).toBe(
        [r, s]
          .map((each) => each.toString(16).padStart(64, '0'))
          .join('')
          .toUpperCase(),
      );
      expect(compactOfDer(der.subarray(0, -1))).toBeUndefined();
    }),
  );
});

test('any reply at all gives a value or a worded refusal', async () => {
  const path = "m/44'/118'/0'/0/0";
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 80 }),
      fc.constantFrom([], [0x90, 0], [0x69, 0x84]),
      async (data, status) => {
        const exchange = async () => Uint8Array.of(...data, ...status);
        const asked = [openAppName(exchange), appVersion(exchange), readAddress(exchange, path, 'cosmos')];
        for (const outcome of await Promise.allSettled([...asked, signDocument(exchange, path, 'cosmos', DOCUMENT)])) {
          if (outcome.status === 'rejected') expect(outcome.reason).toBeInstanceOf(Fault);
        }
      },
    ),
  );
  const [first, second] = reportsOf(1, new Uint8Array(100));
  expect(replyReader(1)(first)).toBeUndefined();
  expect(() => replyReader(1)(second)).toThrow('could not be read');
  expect(() => replyReader(1)(reportsOf(1, new Uint8Array(2000))[0])).toThrow('could not be read');
});

describe('with a device', async () => {
  const [account] = await readLedgerAccounts(new TestLedger(TEST_PHRASE).exchange, 'index', 1);
  function signerOn(prefix: string, keyType: 'secp256k1' | 'ethsecp256k1' = 'secp256k1') {
    const { publicKey, device } = deviceKeyOn({ prefix, keyType, coinType: 330 }, account);
    return { publicKey, path: device.path, address: encodeAddress(prefix, addressBytesOf(keyType, publicKey)) };
  }
  const sign = (state: object, signer = signerOn('cosmos')) =>
    signOnLedger(Object.assign(new TestLedger(TEST_PHRASE), state).exchange, signer, DOCUMENT);

  test('accounts are numbered either way', async () => {
    expect(signerOn('cosmos').address).toBe(TEST_ADDRESS);
    const second = async (numbering) =>
      (await readLedgerAccounts(new TestLedger(TEST_PHRASE).exchange, numbering, 2))[1];
    expect((await second('index')).keys).toMatchObject([{ path: "m/44'/118'/0'/0/1" }, { path: "m/44'/60'/0'/0/1" }]);
    expect((await second('account')).keys[0].path).toBe("m/44'/118'/1'/0/0");
  });

  test.each(['2.38.9', '2.38.13'])('app %s signs for any prefix, after an abandoned upload too', async (version) => {
    const device = Object.assign(new TestLedger(TEST_PHRASE), { version });
    const signer = signerOn('juno');
    const cutOff = (apdu: Uint8Array) => (apdu[2] === 2 ? Promise.reject(new Error('closed')) : device.exchange(apdu));
    await expect(signOnLedger(cutOff, signer, DOCUMENT)).rejects.toThrow('closed');
    const signature = await signOnLedger(device.exchange, signer, DOCUMENT);
    expect(verifySignature('secp256k1', signer.publicKey, DOCUMENT, signature)).toBe(true);

    const [said, shown] = [[], []];
    device.user = (address) => shown.push(address) > 0;
    await confirmOnLedger(device.exchange, signer, (address) => said.push(address));
    expect([said.at(-1), ...shown]).toEqual(Array(2).fill(version === '2.38.9' ? signer.address : TEST_ADDRESS));
  });

  test('an Ethereum-style key signs in expert mode, and has no address where the app would refuse', async () => {
    const signer = signerOn('inj', 'ethsecp256k1');
    await refused(sign({}, signer), 'device-expert-mode');
    expect(verifySignature('ethsecp256k1', signer.publicKey, DOCUMENT, await sign({ expertMode: true }, signer))).toBe(
      true,
    );
    expect(deviceKeyOn({ prefix: 'haqq', keyType: 'ethsecp256k1', coinType: 60 }, account)).toBeUndefined();
  });

  test('each state has its own refusal', async () => {
    await refused(sign({ locked: true }), 'device-locked');
    await expect(sign({ app: 'Bitcoin' })).rejects.toThrow('The Bitcoin app is open');
    await expect(sign({ app: 'BOLOS' })).rejects.toThrow(/^Open the Cosmos app/);
    await expect(sign({ version: '1.5.0' })).rejects.toThrow('too old');
    await refused(sign({ user: () => false }), 'device-rejected');
    await refused(sign({}, { ...signerOn('cosmos'), publicKey: ALICE.publicKey }), 'device-other');
  });
});

describe('a claim', () => {
  const validators = Array.from({ length: 150 }, (_, at) =>
    encodeAddress('cosmosvaloper', new Uint8Array(20).fill(at)),
  );
  const from = (validatorAddress: string) => ({ delegatorAddress: ALICE.address, validatorAddress });
  const claim = (validator: string) => p.pack(MsgWithdrawDelegatorReward, from(validator));
  const stake = (validator: string) =>
    p.pack(MsgDelegate, { ...from(validator), amount: { denom: 'uatom', amount: 5n } });
  function signBytesOf(messages: p.Any[]) {
    const authInfoBytes = AuthInfo.encode({ fee: { amount: [{ denom: 'uatom', amount: 1n }], gasLimit: 1n } });
    const tx = { bodyBytes: TxBody.encode({ messages, timeoutHeight: 9n }), authInfoBytes };
    return aminoSignBytes(aminoDocOf(tx, { chainId: 'test-1', accountNumber: 1n, sequence: 1n }));
  }

  test('is split at 60 validators, in the order given', () => {
    expect(splitClaim(validators.slice(0, 60).map(claim), [])).toHaveLength(1);
    const parts = splitClaim(validators.map(claim), validators.toReversed());
    expect(parts.map(({ length }) => length)).toEqual([60, 60, 30]);
    expect(parts.flat()).toEqual(validators.toReversed().map(claim));
    expect(unshownIn(signBytesOf(validators.slice(0, 62).map(claim)))[0]).toMatchObject({ part: 'end', matters: true });
  });

  test('with restakes has parts that are shown whole, and stake only what they claim', () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 1, maxLength: 70, size: 'max' }), (restakes) => {
        const owing = validators.slice(0, restakes.length);
        const messages = [...owing.map(claim), ...owing.filter((_, at) => restakes[at]).map(stake)];
        const parts = splitClaim(messages, owing);
        expect(
          parts
            .flat()
            .map((each) => messages.indexOf(each))
            .sort(),
        ).toEqual([...messages.keys()].sort());
        for (const part of parts) {
          expect(isShownToEnd(signBytesOf(part))).toBe(true);
          for (const [at, message] of part.entries()) {
            const staked = p.unpack(MsgDelegate, message);
            if (staked) expect(part.slice(0, at)).toContain(messages[owing.indexOf(staked.validatorAddress)]);
          }
        }
      }),
      { numRuns: 20 },
    );
  });
});
