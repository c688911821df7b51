// Keystone's messages. Each is a CBOR map with numbers for keys.

import * as v from 'valibot';
import { equalBytes, fromHex, fromUtf8 } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { type KeyType, SIGNATURE_BYTES } from '../../keys/public-key.ts';
import { checkedDeviceAccount, type DeviceAccount, type DeviceKey, HARDENED, isBip44, stepsOf } from '../keys.ts';
import { damaged, decodeCbor, encodeCbor, Tagged } from './cbor.ts';
import { MAX_UR_BYTES, type Ur } from './ur.ts';

const TAGS = { uuid: 37, keypath: 304 };
const ORIGIN = 'Sextant';
const MAX_EXPORTED_KEYS = 500;

export const ACCOUNTS_TYPE = 'crypto-multi-accounts';

const Bytes = v.instance(Uint8Array);
const Keypath = v.object({ 1: v.array(v.unknown()) });
const Accounts = v.object({
  1: v.number(),
  2: v.pipe(v.array(v.object({ 3: Bytes, 6: v.optional(Keypath) })), v.maxLength(MAX_EXPORTED_KEYS)),
});
const Signature = v.object({ 1: Bytes, 2: Bytes, 3: v.optional(Bytes) });

function parsed<T>(schema: v.GenericSchema<unknown, T>, cbor: Uint8Array): T {
  const result = v.safeParse(schema, decodeCbor(cbor));
  if (!result.success) throw damaged();
  return result.output;
}

/** Each step is followed by whether it is hardened. */
const pathOf = (flat: unknown[]): string =>
  `m${flat.map((each, at) => (at % 2 ? (each === true ? "'" : '') : `/${typeof each === 'number' ? each : '*'}`)).join('')}`;

/** An export has a key for each coin type and account. Those that differ only in the coin type are one account. */
export function readKeystoneAccounts(cbor: Uint8Array): DeviceAccount[] {
  const { 1: fingerprint, 2: exported } = parsed(Accounts, cbor);
  const accounts = new Map<string, DeviceKey[]>();
  for (const { 3: publicKey, 6: origin } of exported) {
    const path = pathOf(origin?.[1] ?? []);
    if (!isBip44(path)) continue;
    const place = stepsOf(path).slice(2).join();
    accounts.set(place, [...(accounts.get(place) ?? []), { path, publicKey }]);
  }
  if (accounts.size === 0) {
    throw new Fault('qr-other-kind', 'That code holds no Cosmos account. On the Keystone, choose Keplr as the wallet.');
  }
  return [...accounts.values()].map((keys) => checkedDeviceAccount({ kind: 'keystone', fingerprint, keys }));
}

export interface KeystoneRequest {
  /** A UUID, which the answer repeats. */
  id: string;
  chainId: string;
  keyType: KeyType;
  mode: string;
  signBytes: Uint8Array;
  address: string;
  publicKey: Uint8Array;
  path: string;
  fingerprint: number;
}

const idBytes = (id: string): Uint8Array => fromHex(id.replaceAll('-', ''));

/** The device hashes a Cosmos request with SHA-256, so a chain that wants Keccak needs the other family. */
const familyOf = (keyType: KeyType): string => (keyType === 'secp256k1' ? 'cosmos' : 'evm');
export const signatureTypeOf = ({ keyType }: KeystoneRequest): string => `${familyOf(keyType)}-signature`;

/** As in `evmos_9001-2`. It only names the network on the device's screen, and is not signed. */
const evmChainIdOf = (chainId: string): number => Number(/_(\d{1,9})-\d+$/.exec(chainId)?.[1] ?? 1);

export function signRequestOf(request: KeystoneRequest): Ur {
  const { chainId, keyType, mode, signBytes, address, path, fingerprint } = request;
  const steps = stepsOf(path).flatMap((step) => [step % HARDENED, step >= HARDENED]);
  const keypath = new Tagged(TAGS.keypath, { 1: steps, 2: fingerprint });
  const common = { 1: new Tagged(TAGS.uuid, idBytes(request.id)), 2: signBytes };
  const isAmino = mode === 'amino';
  const cbor = encodeCbor(
    keyType === 'secp256k1'
      ? { ...common, 3: isAmino ? 1 : 2, 4: [keypath], 5: [address], 6: ORIGIN }
      : { ...common, 3: isAmino ? 2 : 3, 4: evmChainIdOf(chainId), 5: keypath, 6: fromUtf8(address), 7: ORIGIN },
  );
  if (cbor.length > MAX_UR_BYTES) {
    throw new Fault('device-too-large', 'This is too large to pass by QR code. Cancel it, and do it in smaller parts.');
  }
  return { type: `${familyOf(keyType)}-sign-request`, cbor };
}

/** `r‖s`, if the answer is to this request and from its key. The pipeline verifies the signature itself. */
export function readKeystoneSignature(cbor: Uint8Array, request: KeystoneRequest): Uint8Array {
  const { 1: id, 2: signature, 3: publicKey } = parsed(Signature, cbor);
  if (!equalBytes(id, idBytes(request.id))) {
    throw new Fault(
      'qr-other-request',
      'That is the signature of another request. Go back, and let the Keystone scan this one.',
    );
  }
  const isCosmos = request.keyType === 'secp256k1';
  if (isCosmos && !(publicKey && equalBytes(publicKey, request.publicKey))) {
    throw new Fault(
      'device-other',
      'That signature is from another wallet than this account’s. Use the Keystone that holds it.',
    );
  }
  // An Ethereum-style signature may end in a recovery byte.
  if (signature.length !== SIGNATURE_BYTES && (isCosmos || signature.length !== SIGNATURE_BYTES + 1)) throw damaged();
  return signature.slice(0, SIGNATURE_BYTES);
}
