import { equalBytes } from '../../bytes.ts';
import { decodeAddress } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { SIGNATURE_BYTES } from '../../keys/public-key.ts';
import { AuthInfo, TxRaw } from '../../proto/cosmos/tx.ts';
import { readMessages } from '../read-message.ts';
import { descriptorsOf, madeSignatures } from '../signatures.ts';
import type { PendingTx } from './pending-tx.ts';
import { decodeTx } from './sequence.ts';

// Whoever holds a signed transaction can make a double of it, which the chain runs under another hash. An amino body
// can be encoded afresh, an Ethereum-style signature can gain a byte, and a multisig's members can be swapped.

type Ours = Pick<PendingTx, 'bytes' | 'address'>;

/** The sequence is the first signer's. */
function feeAndSequence({ authInfoBytes }: TxRaw): Uint8Array {
  const { fee, signerInfos } = AuthInfo.decode(authInfoBytes, { unknown: 'skip' });
  return AuthInfo.encode({ fee, signerInfos: [{ sequence: signerInfos[0]?.sequence ?? 0n }] });
}

/** Whether `candidate` surely does what ours does. One that cannot be read strictly is not sure. */
export function isDouble({ bytes, address }: Ours, candidate: Uint8Array): boolean {
  try {
    const [ours, other] = [TxRaw.decode(bytes), TxRaw.decode(candidate)];
    if (!equalBytes(feeAndSequence(ours), feeAndSequence(other))) return false;
    if (equalBytes(ours.bodyBytes, other.bodyBytes)) return true;
    const signedAlike = ours.signatures.every((each, at) => equalBytes(each, other.signatures[at] ?? new Uint8Array()));
    // A stranger can make up a key that our signature fits, so the double must act for our account.
    const chain = { prefix: decodeAddress(address).prefix };
    return signedAlike && readMessages(decodeTx(candidate).body.messages, { chain })[0]?.signers[0] === address;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

function contains(bytes: Uint8Array, part: Uint8Array): boolean {
  for (let at = 0; at + part.length <= bytes.length; at++) {
    if (bytes[at] === part[0] && equalBytes(bytes.subarray(at, at + part.length), part)) return true;
  }
  return false;
}

/** Whether `candidate` could be a double, however it is encoded: one must hold a signature of ours, byte for byte. */
export function mayBeDouble({ bytes }: Ours, candidate: Uint8Array): boolean {
  const signatures = descriptorsOf(TxRaw.decode(bytes)).flatMap(({ data }) => madeSignatures(data));
  return signatures.some(({ signature }) => contains(candidate, signature.subarray(0, SIGNATURE_BYTES)));
}

/** Those of a block's transactions that surely do what ours does, and whether any other might. */
export function doublesAmong<T extends { tx: Uint8Array }>(ours: Ours, block: T[]): { doubles: T[]; suspect: boolean } {
  const doubles = block.filter(({ tx }) => isDouble(ours, tx));
  return { doubles, suspect: block.some((each) => !doubles.includes(each) && mayBeDouble(ours, each.tx)) };
}
