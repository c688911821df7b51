import { Fault } from '../../fault.ts';
import { verifySignature } from '../../keys/index.ts';
import { fromBitArray, type Multisig } from '../../keys/multisig.ts';
import type { SignatureData, SignMode, TxRaw } from '../../proto/cosmos/tx.ts';
import { type AccountKey, addressOfKey, keyedFor, unpackKey } from '../account-key.ts';
import { signableOf, signBytesOf } from '../sign-bytes.ts';
import { modeNamed } from '../signatures.ts';
import { type RequiredSigner, requiredSigners, type Signing, type SigningChain, withListedSigners } from './signers.ts';

/** `unchecked` is a signature that is there, but whose account number, key or mode is not known. */
export type Verdict = 'missing' | 'valid' | 'invalid' | 'unchecked';

/** One key's part: a lone signer's, or a member's. */
export interface KeyCheck {
  /** The key's own address. */
  address: string;
  publicKey: Uint8Array | undefined;
  keyType: AccountKey['keyType'];
  verdict: Verdict;
  mode: SignMode | undefined;
  data: SignatureData | undefined;
}

export interface SignerCheck extends RequiredSigner {
  multisig: Multisig | undefined;
  /** One, or one for each member. */
  keys: KeyCheck[];
  /** Enough signatures are there, and none is known to be wrong. */
  complete: boolean;
}

/** A multisig's signatures by member, with a gap for each who has not signed. */
export function byMember(multisig: Multisig, data: SignatureData | undefined): (SignatureData | undefined)[] {
  if (!data?.multi) return multisig.members.map(() => undefined);
  const bits = fromBitArray(data.multi.bitarray, multisig.members.length);
  const rest = [...data.multi.signatures];
  if (bits.filter(Boolean).length !== rest.length) {
    throw new Fault('malformed', 'The list of who has signed does not match the multisig’s signatures.');
  }
  return bits.map((bit) => (bit ? rest.shift() : undefined));
}

function verdictOf(
  chain: SigningChain,
  tx: TxRaw,
  signer: RequiredSigner,
  key?: Uint8Array,
  data?: SignatureData,
): Verdict {
  if (data?.multi) return key ? 'invalid' : 'unchecked';
  if (!data?.single?.signature.length) return 'missing';
  const { accountNumber, sequence, publicKey } = signer;
  const mode = modeNamed(data.single.mode);
  if (!key || !mode || accountNumber === undefined || sequence === undefined) return 'unchecked';
  try {
    const signBytes = signBytesOf(signableOf(tx, mode, { chainId: chain.id, accountNumber, sequence, publicKey }));
    return verifySignature(chain.keyType, key, signBytes, data.single.signature) ? 'valid' : 'invalid';
  } catch (error) {
    // The amino form of a message that Sextant does not know cannot be worked out.
    if (error instanceof Fault) return 'unchecked';
    throw error;
  }
}

/** Verifies every signature against the transaction as it would be broadcast. It asks no one. */
export function checkSignatures(chain: SigningChain, signing: Signing): SignerCheck[] {
  const required = requiredSigners(chain, signing);
  const tx = withListedSigners(signing.tx, required);
  return required.map((signer) => {
    const { publicKey, keyType, multisig } = unpackKey(chain, signer.publicKey);
    const parts = multisig ? byMember(multisig, signer.listed?.data) : [signer.listed?.data];
    const keys = (multisig?.members ?? [publicKey]).map((key, at) => ({
      address: (multisig && addressOfKey(chain, { publicKey: key })) ?? signer.address,
      publicKey: key,
      keyType,
      verdict: verdictOf(keyedFor(chain, { keyType }), tx, signer, key, parts[at]),
      mode: modeNamed(parts[at]?.single?.mode),
      data: parts[at],
    }));
    const made = keys.filter(({ verdict }) => verdict !== 'missing');
    const complete = made.length >= (multisig?.threshold ?? 1) && made.every(({ verdict }) => verdict !== 'invalid');
    return { ...signer, multisig, keys, complete };
  });
}

/** The transaction to broadcast. Throws `incomplete` while a signature is missing or wrong. */
export function completedTx(chain: SigningChain, signing: Signing): TxRaw {
  const checks = checkSignatures(chain, signing);
  if (checks.length === 0 || !checks.every(({ complete }) => complete)) {
    throw new Fault('incomplete', 'The transaction does not have all of its signatures yet.');
  }
  return withListedSigners(signing.tx, checks);
}

/** How many of the signatures that are needed are there, leaving out any that is known to be wrong. */
export function progressOf(checks: SignerCheck[]): { made: number; needed: number } {
  const sum = { made: 0, needed: 0 };
  for (const { keys, multisig } of checks) {
    const needed = multisig?.threshold ?? 1;
    sum.needed += needed;
    sum.made += Math.min(needed, keys.filter(({ verdict }) => verdict === 'valid' || verdict === 'unchecked').length);
  }
  return sum;
}
