import { equalBytes } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { TxRaw } from '../../proto/cosmos/tx.ts';
import { withDescriptors } from '../signatures.ts';
import { addSignatures } from '../signing/collect.ts';
import { requiredSigners, type Signing, type SigningChain, withFacts } from '../signing/signers.ts';
import type { TxFile } from './open.ts';

/** Takes the signatures from a signature file, from aux signer data, or from another copy of the transaction. */
export function addFile<S extends Signing>(chain: SigningChain, signing: S, file: TxFile): S {
  if (file.kind === 'signatures') return addSignatures(chain, signing, file.signatures);
  if (file.chainId !== undefined && file.chainId !== chain.id) {
    throw new Fault('wrong-chain', `That file is for the chain ${file.chainId}, and this transaction for ${chain.id}.`);
  }
  const [own, theirs] = [requiredSigners(chain, signing), requiredSigners(chain, file)];
  // A file's account numbers fill gaps, and never replace one that is known.
  const lacking = theirs
    .filter(({ address }) => own.some((signer) => signer.address === address && signer.accountNumber === undefined))
    .map(({ address, accountNumber }) => ({ address, accountNumber }));
  const signatures = theirs.flatMap(({ address, listed }) => {
    const publicKey = listed?.publicKey ?? own.find((signer) => signer.address === address)?.publicKey;
    return listed ? [{ ...listed, publicKey }] : [];
  });
  return addSignatures(chain, withFacts(signing, lacking), signatures);
}

/** Whether two are the same transaction but for their signatures: one body, one fee, and no sequence that differs. */
export function areCopies(chain: SigningChain, a: Signing, b: Signing): boolean {
  const unsigned = ({ tx }: Signing): Uint8Array => TxRaw.encode(withDescriptors(tx, []));
  if (!equalBytes(unsigned(a), unsigned(b))) return false;
  const others = requiredSigners(chain, b);
  return requiredSigners(chain, a).every(
    ({ sequence }, at) => (sequence ?? others[at]?.sequence) === (others[at]?.sequence ?? sequence),
  );
}
