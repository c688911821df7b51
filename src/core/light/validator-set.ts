import { equalBytes, toHex } from '../bytes.ts';
import { Lie } from '../fault.ts';
import { MAX_VALIDATORS, type Validator } from '../nodes/index.ts';
import * as p from '../proto/index.ts';
import { keyTypeOf } from './key-types.ts';
import { merkleRoot } from './merkle.ts';

const MAX_TOTAL_POWER = (2n ** 63n - 1n) / 8n;

const PublicKey = p.message('tendermint.crypto.PublicKey', {
  ed25519: p.optional(1, p.bytes),
  secp256k1: p.optional(2, p.bytes),
});
const Leaf = p.message('tendermint.types.SimpleValidator', { key: p.field(1, PublicKey), power: p.field(2, p.int64) });

/** Validators whose addresses derive from their keys, each once. */
export interface Voters {
  validators: readonly Validator[];
  totalPower: bigint;
}

export interface ValidatorSet extends Voters {
  hash: Uint8Array;
}

const badSet = (what: string): Lie => new Lie('bad-validators', `The node sent a list of validators ${what}.`);

/** The hash covers only keys and powers, so the addresses and the total are worked out here. */
export function validatorSetOf(validators: readonly Validator[]): ValidatorSet {
  if (validators.length === 0) throw badSet('that is empty');
  if (validators.length > MAX_VALIDATORS) {
    throw new Lie('too-many-validators', `The node sent over ${MAX_VALIDATORS} validators, which no chain has.`, {
      values: { limit: MAX_VALIDATORS },
    });
  }
  const seen = new Set<string>();
  let totalPower = 0n;
  const leaves = validators.map(({ address, keyType, publicKey, power }) => {
    const type = keyTypeOf(keyType);
    if (publicKey.length !== type.keyLength) throw badSet('with a key of the wrong length');
    if (!equalBytes(address, type.addressOf(publicKey))) {
      throw new Lie('validator-address', 'The node gave a validator an address that is not its key’s.');
    }
    const id = toHex(address);
    if (seen.has(id)) throw badSet('with one of them twice');
    seen.add(id);
    totalPower += power;
    if (power <= 0n || totalPower > MAX_TOTAL_POWER) throw badSet('with an impossible voting power');
    return Leaf.encode({ key: { [type.field]: publicKey }, power });
  });
  return { validators, totalPower, hash: merkleRoot(leaves) };
}
