import * as p from '../proto/index.ts';
import type { ChainState } from './chain-state.ts';
import { STAKING } from './staking.ts';
import { Validator } from './staking-types.ts';
import { bigEndian, decodeFound, keyOf, notProvable } from './stored.ts';

/** Earlier versions spell the height in digits, and no later one is known to keep these records. */
const KNOWN_VERSION = 5;

const Version = p.message('tendermint.version.Consensus', { block: p.field(1, p.uint64), app: p.field(2, p.uint64) });
const Parts = p.message('tendermint.types.PartSetHeader', { total: p.field(1, p.uint32), hash: p.field(2, p.bytes) });
export const BlockId = p.message('tendermint.types.BlockID', {
  hash: p.field(1, p.bytes),
  partSetHeader: p.field(2, Parts),
});

/** As the application saw it, with most of its hashes left empty. */
export const Header = p.message('tendermint.types.Header', {
  version: p.field(1, Version),
  chainId: p.field(2, p.string),
  height: p.field(3, p.int64),
  time: p.field(4, p.timestamp),
  lastBlockId: p.field(5, BlockId),
  lastCommitHash: p.field(6, p.bytes),
  dataHash: p.field(7, p.bytes),
  validatorsHash: p.field(8, p.bytes),
  nextValidatorsHash: p.field(9, p.bytes),
  consensusHash: p.field(10, p.bytes),
  appHash: p.field(11, p.bytes),
  lastResultsHash: p.field(12, p.bytes),
  evidenceHash: p.field(13, p.bytes),
  proposerAddress: p.field(14, p.bytes),
});

export const HistoricalInfo = p.message('cosmos.staking.v1beta1.HistoricalInfo', {
  header: p.field(1, Header),
  valset: p.repeated(2, Validator),
});

/** A chain keeps these for its last few thousand blocks. */
export async function readHistoricalInfo(
  state: ChainState,
  height: bigint,
): Promise<p.Infer<typeof HistoricalInfo> | undefined> {
  const staking = state.module(STAKING);
  const [version, stored] = await Promise.all([staking.version(), staking.get(keyOf(0x50, bigEndian(height)))]);
  if (version !== KNOWN_VERSION) throw notProvable(STAKING.name);
  return decodeFound(HistoricalInfo, stored);
}
