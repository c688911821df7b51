import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { fromUtf8, toHex } from '../../bytes.ts';
import type { CommitSignature, Header, SignedHeader, Validator } from '../../nodes/index.ts';
import { FOR_BLOCK } from '../commit.ts';
import { headerHash, voteSignBytes } from '../encoding.ts';
import { keyTypeOf } from '../key-types.ts';
import { validatorSetOf } from '../validator-set.ts';

export const ED25519 = 'tendermint/PubKeyEd25519';
export const SECP256K1 = 'tendermint/PubKeySecp256k1';

/** A validator, with the seed of its key where that is known. */
export type Signer = Validator & { seed?: Uint8Array };

export interface Block extends SignedHeader {
  validators: Signer[];
}

const curveOf = (keyType: string): typeof ed25519 | typeof secp256k1 => (keyType === SECP256K1 ? secp256k1 : ed25519);

export const inventedHash = (name: string): Uint8Array => sha256(fromUtf8(name));

export function inventedValidator(name: string, power = 10n, keyType = ED25519): Signer {
  const seed = inventedHash(name);
  const publicKey = curveOf(keyType).getPublicKey(seed);
  return { seed, publicKey, address: keyTypeOf(keyType).addressOf(publicKey), keyType, power };
}

export const withHeader = (block: Block, change: Partial<Header>): Block => ({
  ...block,
  header: { ...block.header, ...change },
});

export function withVotes(block: Block, change: (vote: CommitSignature, index: number) => CommitSignature): Block {
  return { ...block, commit: { ...block.commit, signatures: block.commit.signatures.map(change) } };
}

/** Has every validator vote for the block's header as it now stands. */
export function signed({ header, commit, validators }: Block): Block {
  const vote = { ...commit, height: header.height, blockId: { ...commit.blockId, hash: headerHash(header) } };
  const message = voteSignBytes(header.chainId, vote)(header);
  const signatures = validators.map(({ address, keyType, seed }) => {
    if (!seed) throw new Error(`There is no key for the validator ${toHex(address)}.`);
    return { flag: FOR_BLOCK, address, time: header.time, signature: curveOf(keyType).sign(message, seed) };
  });
  return { header, commit: { ...vote, signatures }, validators };
}

/** The block as made and signed by `validators`, who appoint `next`. */
export function signedBy(block: Block, validators: Signer[], next = validators): Block {
  const [validatorsHash, nextValidatorsHash] = [validatorSetOf(validators).hash, validatorSetOf(next).hash];
  return signed({ ...withHeader(block, { validatorsHash, nextValidatorsHash }), validators });
}
