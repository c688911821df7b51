// Signing with a key in hand. The wallet itself signs only in background/signing.
import type { PreparedTx } from '../factory.ts';
import { signableOf, signBytesOf } from '../sign-bytes.ts';
import { prepareSignature, type SignOptions } from '../signing/collect.ts';
import type { Signing, SigningChain } from '../signing/signers.ts';

type Sign = (signBytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** Adds the signature of one signer that has a single key, and checks nothing. */
export async function signTx(prepared: PreparedTx, address: string, sign: Sign): Promise<PreparedTx> {
  const { chainId, tx, signers } = prepared;
  const at = signers.findIndex((signer) => signer.address === address);
  const signer = signers[at];
  if (!signer) throw new Error(`${address} is not a signer.`);
  const signature = await sign(signBytesOf(signableOf(tx, signer.mode, { ...signer, chainId })));
  return { ...prepared, tx: { ...tx, signatures: tx.signatures.with(at, signature) } };
}

/** Signs for a lone signer or for a multisig, and places the signature as the wallet does. */
export async function signFor<S extends Signing>(
  chain: SigningChain,
  signing: S,
  options: SignOptions & { sign: Sign },
): Promise<S> {
  const { tx, signer, withSignature } = prepareSignature(chain, signing, options);
  return withSignature(await options.sign(signBytesOf(signableOf(tx, options.mode, signer))));
}
