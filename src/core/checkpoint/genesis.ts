import * as v from 'valibot';
import { fromBase64, toHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { decodeTextFile, revealInvisible } from '../text.ts';
import { converted } from '../text-schema.ts';
import { parseTime, SECOND } from '../time.ts';
import { CheckpointSchema, type GenesisCheckpoint, MAX_GENESIS_VALIDATORS } from './checkpoint.ts';

export const MAX_GENESIS_BYTES = 64 * 1024 * 1024;

const CREATE_VALIDATOR = '/cosmos.staking.v1beta1.MsgCreateValidator';
/** From the SDK's names and CometBFT's to CometBFT's. */
const KEY_TYPES = new Map([
  ['/cosmos.crypto.ed25519.PubKey', 'tendermint/PubKeyEd25519'],
  ['/cosmos.crypto.secp256k1.PubKey', 'tendermint/PubKeySecp256k1'],
  ['tendermint/PubKeyEd25519', 'tendermint/PubKeyEd25519'],
  ['tendermint/PubKeySecp256k1', 'tendermint/PubKeySecp256k1'],
]);

const whole = v.pipe(
  v.union([v.pipe(v.string(), v.regex(/^\d{1,78}$/)), v.pipe(v.number(), v.safeInteger(), v.minValue(0))]),
  v.transform((digits) => BigInt(digits)),
);
/** Protobuf's JSON gives seconds, as in `1814400s`. The fraction of one is dropped. */
const duration = v.pipe(
  v.string(),
  v.regex(/^\d{1,12}(\.\d{1,9})?s$/),
  v.transform((text) => BigInt(text.replace(/(\.\d+)?s$/, '')) * SECOND),
);
const listOf = <S extends v.GenericSchema>(item: S): v.GenericSchema<unknown, v.InferOutput<S>[]> =>
  v.nullish(v.array(item), []);

const SdkKey = v.object({ '@type': v.string(), key: v.string() });
const ConsensusValidators = listOf(
  v.object({ pub_key: v.object({ type: v.string(), value: v.string() }), power: whole }),
);
const Creation = v.object({ pubkey: SdkKey, value: v.object({ amount: whole }) });

const ValidatorUpdates = listOf(
  v.object({ pub_key: v.object({ ed25519: v.nullish(v.string()), secp256k1: v.nullish(v.string()) }), power: whole }),
);
/** A consumer chain borrows its validators. Interchain Security 4 moved them under `provider`. */
const Consumer = v.object({
  params: v.nullish(v.object({ unbonding_period: v.nullish(duration) })),
  initial_val_set: ValidatorUpdates,
  provider: v.nullish(v.object({ initial_val_set: ValidatorUpdates })),
});

const Genesis = v.object({
  chain_id: v.string(),
  genesis_time: converted(parseTime),
  initial_height: v.nullish(whole, 1),
  // At the top until SDK 0.47, and under `consensus` since.
  validators: ConsensusValidators,
  consensus: v.nullish(v.object({ validators: ConsensusValidators })),
  app_state: v.nullish(
    v.object({
      staking: v.nullish(
        v.object({
          params: v.nullish(v.object({ unbonding_time: v.nullish(duration) })),
          validators: listOf(v.object({ consensus_pubkey: SdkKey, tokens: whole, jailed: v.nullish(v.boolean()) })),
        }),
      ),
      ccvconsumer: v.nullish(Consumer),
      genutil: v.nullish(
        v.object({
          gen_txs: listOf(v.object({ body: v.object({ messages: listOf(v.looseObject({ '@type': v.string() })) }) })),
        }),
      ),
    }),
  ),
});

interface Named {
  type: string;
  key: string;
  weight: bigint;
}

const badGenesis = (what: string): Fault => new Fault('bad-genesis', `That file ${what}.`);

function parse<S extends v.GenericSchema>(schema: S, json: unknown): v.InferOutput<S> {
  const parsed = v.safeParse(schema, json, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const place = revealInvisible(v.getDotPath(parsed.issues[0])?.slice(0, 80) ?? 'chain_id');
  throw badGenesis(`is not a genesis file that Sextant can read: "${place}" is missing or malformed`);
}

function jsonIn(bytes: Uint8Array): unknown {
  const compressed = ['1F8B', '504B'].includes(toHex(bytes.subarray(0, 2)));
  if (compressed) throw badGenesis('is compressed. Unpack it, and choose the genesis.json inside');
  const text = decodeTextFile(bytes, MAX_GENESIS_BYTES);
  // A command line may have printed a line of its own above the JSON, and a chat program a fence around it.
  const start = text.search(/^\s*\{/m);
  if (start < 0) throw badGenesis(text.trim() ? 'is not JSON' : 'is empty');
  try {
    // A node's `/genesis` call wraps it.
    const json = JSON.parse(text.slice(start, text.lastIndexOf('}') + 1).trim());
    return json.result?.genesis ?? json.genesis ?? json;
  } catch {
    throw badGenesis('is cut off, or is not valid JSON');
  }
}

function borrowedIn(consumer: v.InferOutput<typeof Consumer> | null | undefined): Named[] {
  const provided = consumer?.provider?.initial_val_set ?? [];
  return (provided.length > 0 ? provided : (consumer?.initial_val_set ?? [])).map(({ pub_key, power }) => ({
    type: pub_key.ed25519 ? 'tendermint/PubKeyEd25519' : 'tendermint/PubKeySecp256k1',
    key: pub_key.ed25519 ?? pub_key.secp256k1 ?? '',
    weight: power,
  }));
}

/** The listed validators, or else a consumer chain's, or else those that the staking module will bond as the chain starts. */
function validatorsIn({ validators, consensus, app_state }: v.InferOutput<typeof Genesis>): Named[] {
  const listed = validators.length > 0 ? validators : (consensus?.validators ?? []);
  if (listed.length > 0)
    return listed.map(({ pub_key, power }) => ({ type: pub_key.type, key: pub_key.value, weight: power }));

  // Those who stake on a consumer chain sign no blocks.
  const borrowed = borrowedIn(app_state?.ccvconsumer);
  if (borrowed.length > 0) return borrowed;

  const staked = (app_state?.staking?.validators ?? []).filter(({ jailed }) => !jailed);
  const created = (app_state?.genutil?.gen_txs ?? [])
    .flatMap(({ body }) => body.messages)
    .filter((message) => message['@type'] === CREATE_VALIDATOR)
    .map((message) => parse(Creation, message));
  return [
    ...staked.map(({ consensus_pubkey, tokens }) => ({ pubkey: consensus_pubkey, weight: tokens })),
    ...created.map(({ pubkey, value }) => ({ pubkey, weight: value.amount })),
  ].map(({ pubkey, weight }) => ({ type: pubkey['@type'], key: pubkey.key, weight }));
}

function validatorOf({ type, key, weight }: Named): GenesisCheckpoint['validators'][number] {
  const keyType = KEY_TYPES.get(type);
  if (!keyType) {
    const name = revealInvisible(type.slice(0, 60));
    throw new Fault('unsupported-key', `This chain is not supported: a validator has a key of the type "${name}".`);
  }
  try {
    return { keyType, publicKey: fromBase64(key), weight };
  } catch {
    throw badGenesis('has a validator key that is not base64');
  }
}

/** Reduces a genesis file, as a person has saved it, to what it says of the chain's first block. */
export function readGenesis(bytes: Uint8Array): GenesisCheckpoint {
  const genesis = parse(Genesis, jsonIn(bytes));
  const named = validatorsIn(genesis).filter(({ weight }) => weight > 0n);
  if (named.length === 0) throw badGenesis('names no validators');
  if (named.length > MAX_GENESIS_VALIDATORS) throw badGenesis(`names more than ${MAX_GENESIS_VALIDATORS} validators`);
  if (new Set(named.map(({ key }) => key)).size < named.length) throw badGenesis('names one validator twice');

  const { ccvconsumer, staking } = genesis.app_state ?? {};
  const borrowedPeriod = borrowedIn(ccvconsumer).length > 0 ? ccvconsumer?.params?.unbonding_period : undefined;
  const checkpoint = {
    chainId: genesis.chain_id,
    height: genesis.initial_height || 1n,
    time: genesis.genesis_time,
    validators: named.map(validatorOf),
    unbondingTime: borrowedPeriod ?? staking?.params?.unbonding_time ?? undefined,
  };
  if (!v.is(CheckpointSchema, checkpoint))
    throw badGenesis('has a chain id, a first height or a key that no chain can have');
  return checkpoint;
}
