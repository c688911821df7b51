import type { SignMode } from '../../core/proto/cosmos/tx.ts';
import type { Signable, SignerData, TxParts } from '../../core/tx/sign-bytes.ts';

/** What a screen showed, in the form in which it was decoded there. */
export type Payload =
  /** A transaction that the wallet built, or read from a file. */
  | { kind: 'tx'; tx: TxParts; mode: SignMode; signer: Omit<SignerData, 'chainId'> }
  /** A sign doc that a site wrote. */
  | { kind: 'doc'; signable: Signable }
  /** ADR-36. */
  | { kind: 'data'; data: Uint8Array };

/** One signature that the user has agreed to. It is plain data, so that it can be stored. */
export interface SignRequest<Target = unknown> {
  /** Names what is signed among all of its destination's. To ask again under it replaces a request that waits. */
  key: string;
  chainId: string;
  accountId: string;
  /** The account's address as the screen showed it. */
  address: string;
  /** The signer that the transaction names, if that is a multisig of which the account is a member. */
  onBehalfOf?: string;
  payload: Payload;
  /** What its destination needs in order to deliver the signature. */
  target: Target;
}
