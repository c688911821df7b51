import { toBase64, toHex } from '../bytes.ts';
import type { BlockId, Commit, Header, Validator } from '../nodes/index.ts';
import { formatTime } from '../time.ts';

// The JSON in which CometBFT reads evidence, and writes its own replies.

const blockIdJson = ({ hash, parts }: BlockId): object => ({
  hash: toHex(hash),
  parts: { total: parts.total, hash: toHex(parts.hash) },
});

export const headerJson = (header: Header): object => ({
  version: { block: `${header.version.block}`, app: `${header.version.app}` },
  chain_id: header.chainId,
  height: `${header.height}`,
  time: formatTime(header.time),
  last_block_id: blockIdJson(header.lastBlockId),
  last_commit_hash: toHex(header.lastCommitHash),
  data_hash: toHex(header.dataHash),
  validators_hash: toHex(header.validatorsHash),
  next_validators_hash: toHex(header.nextValidatorsHash),
  consensus_hash: toHex(header.consensusHash),
  app_hash: toHex(header.appHash),
  last_results_hash: toHex(header.lastResultsHash),
  evidence_hash: toHex(header.evidenceHash),
  proposer_address: toHex(header.proposerAddress),
});

export const commitJson = (commit: Commit): object => ({
  height: `${commit.height}`,
  round: commit.round,
  block_id: blockIdJson(commit.blockId),
  signatures: commit.signatures.map(({ flag, address, time, signature }) => ({
    block_id_flag: flag,
    validator_address: toHex(address),
    timestamp: formatTime(time),
    signature: signature.length > 0 ? toBase64(signature) : null,
  })),
});

export const validatorJson = ({ address, keyType, publicKey, power }: Validator): object => ({
  address: toHex(address),
  pub_key: { type: keyType, value: toBase64(publicKey) },
  voting_power: `${power}`,
  proposer_priority: '0',
});
