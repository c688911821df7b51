import type { Chain } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import type { SignatureDescriptor, TxRaw } from '../../proto/cosmos/tx.ts';
import type * as p from '../../proto/index.ts';
import { addressOfKey, type KeyedChain, unpackKey } from '../account-key.ts';
import { readTx, type TxContent } from '../content.ts';
import { descriptorsOf, withDescriptors } from '../signatures.ts';

export type SigningChain = KeyedChain & Pick<Chain, 'id'>;

/** What is known of a signer from outside the transaction: from the chain, the keyring, a file or the user. */
export interface SignerFacts {
  address: string;
  accountNumber?: bigint | undefined;
  sequence?: bigint | undefined;
  publicKey?: p.Any | undefined;
}

/** A transaction on its way between signers. A prepared one fits as it is. */
export interface Signing {
  tx: TxRaw;
  signers: SignerFacts[];
}

/** One signer's place in the transaction. */
export interface RequiredSigner extends SignerFacts {
  /** What the transaction lists in that place, signed or not. */
  listed: SignatureDescriptor | undefined;
}

/** The SDK's command line lists signers as they sign, so they are matched by key, and by place only without one. */
function ownersOf(chain: KeyedChain, listed: SignatureDescriptor[], content: TxContent): string[] {
  const owners = listed.map(({ publicKey }, at) => {
    const byPlace = listed.length === content.signers.length ? content.signers[at] : undefined;
    const owner = addressOfKey(chain, unpackKey(chain, publicKey)) ?? byPlace;
    if (owner && (content.signers.includes(owner) || !content.signersKnown)) return owner;
    throw new Fault('stranger', `The transaction lists a signer that it does not need${owner ? `: ${owner}` : ''}.`);
  });
  if (new Set(owners).size < owners.length) throw new Fault('stranger', 'The transaction lists a signer twice.');
  return owners;
}

/** In the chain's order. */
export function requiredSigners(chain: KeyedChain, { tx, signers }: Signing): RequiredSigner[] {
  const content = readTx(tx, chain);
  const descriptors = descriptorsOf(tx);
  const owners = ownersOf(chain, descriptors, content);
  // An unknown message does not say who signs it, so those who are listed, or else those who were named, are taken.
  const presumed = content.signersKnown ? [] : owners.length ? owners : signers.map(({ address }) => address);
  return [...new Set([...presumed, ...content.signers])].map((address) => {
    const facts = signers.find((signer) => signer.address === address);
    const listed = descriptors[owners.indexOf(address)];
    return {
      address,
      accountNumber: facts?.accountNumber,
      sequence: listed?.sequence ?? (content.unordered ? 0n : facts?.sequence),
      publicKey: listed?.publicKey ?? facts?.publicKey,
      listed,
    };
  });
}

/** The transaction with these signers' descriptors, in order. */
export const withListedSigners = (tx: TxRaw, required: RequiredSigner[]): TxRaw =>
  withDescriptors(
    tx,
    required.flatMap(({ listed }) => listed ?? []),
  );

/** Adds to what is known of signers. What a fact leaves undefined stays as it was. */
export function withFacts<S extends Signing>(signing: S, facts: SignerFacts[]): S {
  const merged = new Map(signing.signers.map((signer) => [signer.address, signer]));
  for (const { address, accountNumber, sequence, publicKey } of facts) {
    const old = merged.get(address);
    merged.set(address, {
      address,
      accountNumber: accountNumber ?? old?.accountNumber,
      sequence: sequence ?? old?.sequence,
      publicKey: publicKey ?? old?.publicKey,
    });
  }
  return { ...signing, signers: [...merged.values()] };
}
