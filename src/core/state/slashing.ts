import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes } from '../bytes.ts';
import { encodeAddress } from '../chains/index.ts';
import { addressBytesOf } from '../keys/index.ts';
import { validatorPrefixesOf } from '../profiles/index.ts';
import { Ed25519PubKey, Secp256k1PubKey } from '../proto/cosmos/keys.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { readParams } from './params.ts';
import { MAX_VALIDATOR_RECORDS } from './staking.ts';
import type { Validator } from './staking-types.ts';
import { addressKey, decodeFound, decodeListing, decodeStored, type Items, keyOf } from './stored.ts';

export const SigningInfo = p.message('cosmos.slashing.v1beta1.ValidatorSigningInfo', {
  address: p.field(1, p.string),
  startHeight: p.field(2, p.int64),
  indexOffset: p.field(3, p.int64),
  jailedUntil: p.field(4, p.timestamp),
  tombstoned: p.field(5, p.bool),
  missedBlocksCounter: p.field(6, p.int64),
});
export type SigningInfo = p.Infer<typeof SigningInfo>;

export const SlashingParams = p.message('cosmos.slashing.v1beta1.Params', {
  signedBlocksWindow: p.field(1, p.int64),
  minSignedPerWindow: p.field(2, p.dec),
  downtimeJailDuration: p.field(3, p.duration),
  slashFractionDoubleSign: p.field(4, p.dec),
  slashFractionDowntime: p.field(5, p.dec),
});
export type SlashingParams = p.Infer<typeof SlashingParams>;

export const SLASHING: ModuleLayout = {
  name: 'slashing',
  store: 'slashing',
  versions: [2, 4],
  /** A validator has a record, filed under its own address. Some records from a genesis file leave the address out. */
  async confirm(snapshot) {
    const first = await snapshot.first('slashing', keyOf(0x01));
    if (!first) return false;
    const { address } = decodeStored(SigningInfo, first.value);
    return address ? equalBytes(first.key, keyOf(0x01, addressKey(address))) : first.key[1] === first.key.length - 2;
  },
};

export const readSlashingParams = (state: ChainState): Promise<SlashingParams> =>
  readParams(state, {
    module: SLASHING,
    type: SlashingParams,
    key: 0x00,
    since: 3,
    legacy: {
      signed_blocks_window: 'SignedBlocksWindow',
      min_signed_per_window: 'MinSignedPerWindow',
      downtime_jail_duration: 'DowntimeJailDuration',
      slash_fraction_double_sign: 'SlashFractionDoubleSign',
      slash_fraction_downtime: 'SlashFractionDowntime',
    },
  });

/** The address under which a validator signs blocks. Undefined for a type of key that is not known here. */
export function consensusAddressOf(prefix: string, { consensusPubkey }: Validator): string | undefined {
  if (!consensusPubkey) return undefined;
  const ed25519 = p.unpack(Ed25519PubKey, consensusPubkey);
  const secp256k1 = p.unpack(Secp256k1PubKey, consensusPubkey);
  const bytes = ed25519 ? sha256(ed25519.key).subarray(0, 20) : secp256k1 && addressBytesOf('secp256k1', secp256k1.key);
  return bytes && encodeAddress(validatorPrefixesOf(prefix).consensus, bytes);
}

/** Undefined for a validator that has never been in the active set. */
export async function readSigningInfo(state: ChainState, consensusAddress: string): Promise<SigningInfo | undefined> {
  return decodeFound(SigningInfo, await state.module(SLASHING).get(keyOf(0x01, addressKey(consensusAddress))));
}

export async function readSigningInfos(state: ChainState, limit = MAX_VALIDATOR_RECORDS): Promise<Items<SigningInfo>> {
  return decodeListing(SigningInfo, await state.module(SLASHING).list(keyOf(0x01), { limit }));
}
