import { equalBytes } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { type SigningMethod, signingMethodOf } from '../../core/keys/signing-method.ts';
import { keyedFor, packKey } from '../../core/tx/account-key.ts';
import { arbitraryDoc } from '../../core/tx/arbitrary.ts';
import type { TxContent } from '../../core/tx/content.ts';
import { assertSignable, reviewTransaction } from '../../core/tx/review/index.ts';
import { type Signable, signableOf, signBytesOf } from '../../core/tx/sign-bytes.ts';
import { knownSetup } from '../chains/settings.ts';
import { type Account, accountOn } from '../keyring/index.ts';
import type { Payload, SignRequest } from './request.ts';

export interface Reviewed {
  chain: Chain;
  publicKey: Uint8Array;
  by: SigningMethod['by'];
  device: Account['device'];
  mode: Signable['mode'];
  signBytes: Uint8Array;
  /** Undefined for data that is no transaction. */
  content: TxContent | undefined;
}

function signableIn(payload: Payload, chain: Chain, address: string): Signable {
  if (payload.kind === 'doc') return payload.signable;
  if (payload.kind === 'data') return { mode: 'amino', doc: arbitraryDoc(address, payload.data) };
  return signableOf(payload.tx, payload.mode, { ...payload.signer, chainId: chain.id });
}

/**
 * A direct-aux document has the key where a direct one has its fee, and the key is not shown. Other bytes there would
 * turn the signature into one for a whole transaction, with any fee at all.
 */
function assertOwnKey(signable: Signable, chain: Chain, account: Account): void {
  if (signable.mode !== 'direct-aux') return;
  const [given, own] = [signable.publicKey, packKey(chain, account)];
  if (!given || given.typeUrl !== own?.typeUrl || !equalBytes(given.value, own.value)) {
    throw new Fault('key-mismatch', 'Pub key unmatched');
  }
}

/** Throws unless this wallet can get the account's signature for the payload. It may be asked before any review. */
export function signingPlanFor(chain: Chain, account: Account, payload: Payload): Omit<Reviewed, 'chain' | 'content'> {
  const { publicKey, multisig, name, address, device } = account;
  const { by, modes } = signingMethodOf(account);
  if (multisig) throw new Fault('cannot-sign', `“${name}” is a multisig: its members sign for it.`);
  if (by === 'others' || !publicKey) {
    throw new Fault('cannot-sign', 'The selected account is watch-only, and cannot sign. Switch accounts in Sextant');
  }
  const signable = signableIn(payload, chain, address);
  const { mode } = signable;
  if (!modes.includes(mode)) throw new Fault('wrong-mode', `This signature cannot be made in ${mode} mode.`);
  assertOwnKey(signable, chain, account);
  return { publicKey, by, device, mode, signBytes: signBytesOf(signable) };
}

function reviewedContent({ payload, address, onBehalfOf = address }: SignRequest, chain: Chain): TxContent | undefined {
  if (payload.kind === 'data') return undefined;
  const subject = payload.kind === 'doc' ? payload.signable : payload.tx;
  const review = reviewTransaction(subject, { chain, address: onBehalfOf });
  assertSignable(review);
  return review.read?.content;
}

/**
 * What is signed is what was shown. The payload goes through the screen's own review again, and the only bytes that a
 * key or a device is ever given are made here, from that same payload.
 */
export async function reviewForSigning(request: SignRequest): Promise<Reviewed> {
  // The chain need not be switched on: signing asks no node.
  const { chain } = await knownSetup(request.chainId);
  const account = await accountOn(chain, request.accountId);
  if (account.address !== request.address) {
    throw new Fault('signer-mismatch', 'The account’s address has changed since this was asked for.');
  }
  const content = reviewedContent(request, chain);
  return { chain: keyedFor(chain, account), content, ...signingPlanFor(chain, account, request.payload) };
}
