import { readFile, stat } from 'node:fs/promises';
import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes, fromUtf8, toHex } from '../core/bytes.ts';
import { type Checkpoint, type GenesisCheckpoint, parseBlockHash, parseHeight } from '../core/checkpoint/checkpoint.ts';
import { MAX_GENESIS_BYTES, readGenesis } from '../core/checkpoint/genesis.ts';
import { Fault, restated } from '../core/fault.ts';
import type { LightClient, Root, TrustStorage } from '../core/light/index.ts';
import type { Options } from './api.ts';
import { badOption } from './bad-option.ts';

async function genesisIn(path: string): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size <= MAX_GENESIS_BYTES) return await readFile(path);
  } catch (error) {
    throw badOption(`The genesis file ${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
  throw badOption(`The genesis file is over ${MAX_GENESIS_BYTES / 2 ** 20} MiB. Give --trust-height and --trust-hash.`);
}

export async function checkpointOf({ trustHeight, trustHash, genesis }: Options): Promise<Checkpoint | undefined> {
  if (trustHeight === undefined && trustHash === undefined) {
    return genesis === undefined ? undefined : readGenesis(await genesisIn(genesis));
  }
  if (genesis !== undefined) throw badOption('Give either --genesis, or --trust-height and --trust-hash.');
  if (trustHeight === undefined || trustHash === undefined)
    throw badOption('--trust-height and --trust-hash go together.');
  return { height: parseHeight(`${trustHeight}`), hash: parseBlockHash(trustHash) };
}

const ROOT_NEEDED = {
  unset: 'The trust store has no root for this chain yet.',
  lapsed: 'The trust store’s newest block is too old to go on from.',
  halted: 'This chain’s validators signed two conflicting blocks. Find out which side is right.',
  disputed: 'The trust store’s root came from nodes, and others dispute it.',
  unreadable: 'The trust store is damaged, or is from a newer version.',
};

/** Ties what a genesis file says, however the file is laid out, to the block that it pinned. */
function noteOf({ chainId, height, time, validators }: GenesisCheckpoint, root: Root): string {
  const members = validators.map(({ keyType, publicKey, weight }) => `${keyType} ${toHex(publicKey)} ${weight}`).sort();
  const said = [chainId, height, time, ...members].join('\n');
  return JSON.stringify({ version: 1, genesis: toHex(sha256(fromUtf8(said))), root: toHex(root.hash) });
}

async function names(checkpoint: Checkpoint, root: Root, note: TrustStorage): Promise<boolean> {
  if (checkpoint.height !== root.height) return false;
  if ('hash' in checkpoint) return equalBytes(checkpoint.hash, root.hash);
  if (!root.genesis || checkpoint.time !== root.time) return false;
  // A store that was copied without its note has only the height and the time to go by.
  const noted = await note.load();
  return noted === undefined || noted === noteOf(checkpoint, root);
}

/**
 * Flags that name the stored root change nothing, so a service may keep them long after that block has aged. A trust
 * record does not say which genesis file it began with, so `note` does.
 */
export async function settleRoot(
  light: LightClient,
  checkpoint: Checkpoint | undefined,
  note: TrustStorage,
): Promise<void> {
  const { state, root } = await light.status();
  if (!checkpoint) {
    const advice = 'Give --trust-height and --trust-hash of a recent block, or --genesis for a young chain.';
    // The gateway calls its answers proven, and never makes such a root itself.
    if (state === 'active' && root?.kind === 'few')
      throw new Fault('trust-unset', `The trust store’s root is the word of too few nodes. ${advice}`);
    if (state === 'active') return;
    throw new Fault(`trust-${state}`, `${ROOT_NEEDED[state]} ${advice}`);
  }
  const stored = state === 'active' && root?.kind !== 'few' ? root : undefined;
  if (stored && (await names(checkpoint, stored, note))) return;
  await light.pin(checkpoint).catch((error: unknown) => {
    if (!stored || !(error instanceof Fault)) throw error;
    const context =
      'The flags name another root than the trust store’s, which is kept: leave them out to go on from it.';
    throw restated(error, `${error.message} ${context}`);
  });
  const pinned = (await light.status()).root;
  if (pinned && !('hash' in checkpoint)) await note.save(noteOf(checkpoint, pinned));
}
