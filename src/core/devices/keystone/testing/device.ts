// A stand-in for a Keystone. Its messages and frames are made and read by the vendor's own libraries.

import { createRequire } from 'node:module';
import { HDKey } from '@scure/bip32';
import { mnemonicToSeedSync } from '@scure/bip39';
import { signerOf } from '../../../keys/index.ts';

const require = createRequire(import.meta.url);
export const registry = require('@keystonehq/bc-ur-registry-cosmos');
export const { UR, URDecoder, UREncoder } = require('@ngraveio/bc-ur');

/** The first `count` frames, as the device would show them. */
export function framesFrom({ type, cbor }: { type: string; cbor: Uint8Array }, size: number, count: number): string[] {
  const encoder = new UREncoder(new UR(Buffer.from(cbor), type), size);
  return Array.from({ length: count }, () => encoder.nextPart().toUpperCase());
}

export function exportOf(fingerprint: number, keys: { path: string; publicKey: Uint8Array }[]) {
  const master = Buffer.from(fingerprint.toString(16).padStart(8, '0'), 'hex');
  const exported = keys.map(({ path, publicKey }) => {
    const steps = path.split('/').slice(1);
    const components = steps.map(
      (step) => new registry.PathComponent({ index: Number.parseInt(step, 10), hardened: step.endsWith("'") }),
    );
    const origin = new registry.CryptoKeypath(components, master, steps.length);
    return new registry.CryptoHDKey({ isMaster: false, key: Buffer.from(publicKey), origin, name: 'Account' });
  });
  return new registry.CryptoMultiAccounts(master, exported, 'Keystone 3 Pro', 'id', '1.0.0').toUR();
}

export function testKeystone(phrase: string) {
  const master = HDKey.fromMasterSeed(mnemonicToSeedSync(phrase));
  const paths = [0, 1].flatMap((index) => [118, 330, 60].map((coin) => `m/44'/${coin}'/0'/0/${index}`));
  return {
    accounts: () =>
      exportOf(
        master.fingerprint,
        paths.map((path) => ({ path, publicKey: master.derive(path).publicKey })),
      ),
    /** `tamper` makes it sign other bytes than it was asked to. */
    sign(cbor: Uint8Array, tamper = (bytes: Uint8Array) => bytes) {
      const request = registry.CosmosSignRequest.fromCBOR(Buffer.from(cbor));
      const key = signerOf('secp256k1', master.derive(`m/${request.getDerivationPaths()[0]}`).privateKey);
      const signature = Buffer.from(key.sign(tamper(request.getSignData())));
      const answer = new registry.CosmosSignature(signature, request.getRequestId(), Buffer.from(key.publicKey));
      return { mode: registry.SignDataType[request.getDataype()], answer: answer.toUR() };
    },
  };
}
