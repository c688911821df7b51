import * as v from 'valibot';
import { fromHex } from '../bytes.ts';
import { Fault } from '../fault.ts';

const MAX_HEIGHT = 2n ** 63n - 1n;
const HASH_LENGTH = 32;
export const MAX_GENESIS_VALIDATORS = 10_000;

const height = v.pipe(v.bigint(), v.minValue(1n), v.maxValue(MAX_HEIGHT));
const bytes: v.GenericSchema<Uint8Array> = v.instance(Uint8Array);

const BlockCheckpoint = v.object({ height, hash: v.pipe(bytes, v.length(HASH_LENGTH)) });

const GenesisValidator = v.pipe(
  v.object({ keyType: v.string(), publicKey: bytes, weight: v.pipe(v.bigint(), v.minValue(1n)) }),
  v.check(({ keyType, publicKey }) => publicKey.length === (keyType === 'tendermint/PubKeyEd25519' ? 32 : 33)),
);

/** What a genesis file says of a chain's first block. A validator's weight counts only as a share of the sum. */
const GenesisCheckpoint = v.object({
  chainId: v.pipe(v.string(), v.maxLength(50)),
  height,
  time: v.bigint(),
  validators: v.pipe(v.array(GenesisValidator), v.minLength(1), v.maxLength(MAX_GENESIS_VALIDATORS)),
  unbondingTime: v.optional(v.pipe(v.bigint(), v.minValue(0n))),
});
export type GenesisCheckpoint = v.InferOutput<typeof GenesisCheckpoint>;

/** A point on a chain that the user vouches for. */
export const CheckpointSchema = v.union([BlockCheckpoint, GenesisCheckpoint]);
export type Checkpoint = v.InferOutput<typeof CheckpointSchema>;

const unquoted = (text: string): string => text.trim().replace(/^["']|["'],?$/g, '');

/** A height as explorers write it: `#12,345,678`, `12 345 678` or plain. */
export function parseHeight(text: string): bigint {
  const typed = unquoted(text).replace(/^#\s*/, '');
  if (!/^(\d{1,19}|\d{1,3}([\s,.'’_]\d{3}){1,6})$/.test(typed)) {
    throw new Fault('bad-height', 'A block height is a whole number, such as 12345678.');
  }
  const value = BigInt(typed.replace(/\D/g, ''));
  if (!v.is(height, value)) throw new Fault('bad-height', 'No block has that height. The first is 1.');
  return value;
}

/** A hash in hex of either case, with or without `0x`, and wrapped over lines or not. */
export function parseBlockHash(text: string): Uint8Array {
  const digits = unquoted(text).replace(/\s/g, '').replace(/^0x/i, '');
  if (!/^[\da-f]*$/i.test(digits)) {
    throw new Fault('bad-hash', 'A block hash has only the digits 0 to 9 and the letters A to F.');
  }
  if (digits.length !== HASH_LENGTH * 2) {
    throw new Fault('bad-hash', `A block hash has ${HASH_LENGTH * 2} characters, and this has ${digits.length}.`);
  }
  return fromHex(digits);
}
