import { createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import { inventedValidator } from '../../src/core/light/testing/signing.ts';
import type { Validator } from '../../src/core/nodes/index.ts';
import { memo } from './memo.ts';

export interface Signer extends Validator {
  sign(message: Uint8Array): Uint8Array;
}

const encoded = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64url');
const jwkOf = (publicKey: Uint8Array) => ({ kty: 'OKP', crv: 'Ed25519', x: encoded(publicKey) });

export const signerNamed = memo((name: string, power: bigint): Signer => {
  const { seed, ...validator } = inventedValidator(name, power);
  const jwk = { ...jwkOf(validator.publicKey), d: encoded(seed as Uint8Array) };
  const key = createPrivateKey({ format: 'jwk', key: jwk });
  return { ...validator, sign: (message) => sign(null, message, key) };
});

export const isValid = memo(
  (publicKey: Uint8Array, signature: Uint8Array, message: Uint8Array) =>
    verify(null, message, createPublicKey({ format: 'jwk', key: jwkOf(publicKey) }), signature),
  (...parts) => Buffer.concat(parts).toString('latin1'),
);
