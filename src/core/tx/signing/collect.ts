import { EMPTY, equalBytes } from '../../bytes.ts';
import { Fault } from '../../fault.ts';
import { MAX_MEMBERS, toBitArray } from '../../keys/multisig.ts';
import {
  AuthInfo,
  type Fee,
  SIGN_MODES,
  type SignatureData,
  type SignatureDescriptor,
  type SignMode,
} from '../../proto/cosmos/tx.ts';
import { type AccountKey, addressOfKey, packKey, unpackKey } from '../account-key.ts';
import { readTx } from '../content.ts';
import { canonical, type ReadMessage } from '../read-message.ts';
import type { SignerData, TxParts } from '../sign-bytes.ts';
import { madeSignatures } from '../signatures.ts';
import { byMember, checkSignatures, type KeyCheck, type SignerCheck } from './check.ts';
import { requiredSigners, type Signing, type SigningChain, withFacts, withListedSigners } from './signers.ts';

type SingleKey = Pick<AccountKey, 'keyType'> & { publicKey: Uint8Array };

/** One key's signature, for itself or for a multisig. */
interface Contribution {
  key: SingleKey;
  data: SignatureData;
  sequence: bigint;
}

const validKeys = (checks: SignerCheck[]): string[] =>
  checks.flatMap(({ address, keys }) =>
    keys.filter(({ verdict }) => verdict === 'valid').map((key) => `${address} ${key.address}`),
  );

/** No change may spoil a signature that was good: its signer may be far away. */
function assertNoneSpoiled(chain: SigningChain, before: SignerCheck[], after: Signing, why: string): void {
  const kept = new Set(validKeys(checkSignatures(chain, after)));
  if (!validKeys(before).every((key) => kept.has(key))) throw new Fault('spoils-signature', why);
}

const holds = (chain: SigningChain, signer: SignerCheck, key: SingleKey): KeyCheck | undefined =>
  signer.keys.find(({ address }) => address === addressOfKey(chain, key));

function descriptorWith(
  chain: SigningChain,
  signer: SignerCheck,
  { key, data, sequence }: Contribution,
): SignatureDescriptor {
  if (!signer.multisig) return { publicKey: packKey(chain, key), data, sequence };
  // A wrong signature would make the chain refuse the whole transaction, however many are right.
  const parts = signer.keys.map((member) => {
    if (member.publicKey && equalBytes(member.publicKey, key.publicKey)) return data;
    return member.verdict === 'missing' || member.verdict === 'invalid' ? undefined : member.data;
  });
  const multi = { bitarray: toBitArray(parts.map(Boolean)), signatures: parts.flatMap((part) => part ?? []) };
  return { publicKey: signer.publicKey, data: { multi }, sequence };
}

function placed<S extends Signing>(chain: SigningChain, signing: S, signer: SignerCheck, part: Contribution): S {
  const listed = descriptorWith(chain, signer, part);
  const required = requiredSigners(chain, signing).map((other) =>
    other.address === signer.address ? { ...other, listed } : other,
  );
  return { ...signing, tx: withListedSigners(signing.tx, required) };
}

const numbersMissing = (address: string): Fault =>
  new Fault('numbers-missing', `The account number and sequence of ${address} are needed first.`);

function addContribution<S extends Signing>(chain: SigningChain, signing: S, part: Contribution): S {
  const checks = checkSignatures(chain, signing);
  const author = addressOfKey(chain, part.key);
  // One key can be a signer in its own right and a multisig's member too. Its signature tells which is meant.
  const required = checks.filter((signer) => holds(chain, signer, part.key));
  for (const signer of required) {
    if (signer.accountNumber === undefined) throw numbersMissing(signer.address);
    const next = placed(chain, signing, signer, part);
    const checked = checkSignatures(chain, next).find(({ address }) => address === signer.address);
    if (!checked || holds(chain, checked, part.key)?.verdict !== 'valid') continue;
    const why =
      signer.multisig && part.sequence !== signer.sequence
        ? `${author} signed for sequence ${part.sequence}, and the others for ${signer.sequence}.`
        : `The signature of ${author} cannot be added without spoiling one made in direct mode.`;
    assertNoneSpoiled(chain, checks, next, why);
    return next;
  }
  if (required.length === 0)
    throw new Fault('stranger', `The signature is by ${author}, who is not a known signer here.`);
  throw new Fault(
    'wrong-signature',
    `The signature of ${author} does not fit: it is for another transaction, chain or account number.`,
  );
}

function contributionsIn(chain: SigningChain, { publicKey, data, sequence }: SignatureDescriptor): Contribution[] {
  if (madeSignatures(data).length === 0) return [];
  const { publicKey: key, keyType, multisig } = unpackKey(chain, publicKey);
  if (key) return [{ key: { publicKey: key, keyType }, data, sequence }];
  if (!multisig) throw new Fault('stranger', 'A signature is by a kind of key that this chain does not use.');
  const parts = byMember(multisig, data);
  return multisig.members.flatMap((member, at) =>
    parts[at] ? [{ key: { publicKey: member }, data: parts[at], sequence }] : [],
  );
}

/** Verifies each signature and puts it in its place. They may be lone signers', members' or whole multisigs'. */
export function addSignatures<S extends Signing>(chain: SigningChain, signing: S, added: SignatureDescriptor[]): S {
  const parts = added.flatMap((descriptor) => contributionsIn(chain, descriptor));
  if (parts.length === 0) throw new Fault('no-signature', 'There is no signature in that.');
  // Each one has all the others verified again.
  if (parts.length > MAX_MEMBERS)
    throw new Fault('too-many-signatures', `At most ${MAX_MEMBERS} signatures can be added at once.`, {
      values: { limit: MAX_MEMBERS },
    });
  const signers = requiredSigners(chain, signing).map(({ address }) => address);
  const keys = added.flatMap(({ publicKey }) => {
    const address = addressOfKey(chain, unpackKey(chain, publicKey));
    return address && signers.includes(address) ? [{ address, publicKey }] : [];
  });
  return parts.reduce((sum, part) => addContribution(chain, sum, part), withFacts(signing, keys));
}

/** The modes in which this signer can sign now, the best first. */
export function modesFor(chain: SigningChain, signing: Signing, address: string): SignMode[] {
  const { messages, fee, signers } = readTx(signing.tx, chain);
  const checks = checkSignatures(chain, signing);
  const own = checks.find((signer) => signer.address === address);
  const others = checks.filter((signer) => signer !== own);
  const listed = own?.multisig ? undefined : own?.keys[0]?.mode;
  const isDirect = ({ mode, verdict }: KeyCheck): boolean => mode === 'direct' && verdict === 'valid';
  if (others.some(({ keys }) => keys.some(isDirect))) return listed ? [listed] : [];

  // Direct mode covers every signer's key, mode and sequence, so those must be settled before it is used.
  const possible: Record<SignMode, boolean> = {
    direct:
      !own?.multisig && others.every((signer) => signer.complete || (!signer.multisig && signer.listed?.publicKey)),
    amino: isAllReadable(messages),
    'direct-aux': !own?.multisig && address !== canonical(fee?.payer || (signers[0] ?? address)),
  };
  const isLast = others.every(({ complete }) => complete);
  const liked: SignMode[] = listed && (listed !== 'direct' || isLast) ? [listed] : [];
  const order: SignMode[] = isLast ? ['direct', 'amino', 'direct-aux'] : ['amino', 'direct-aux', 'direct'];
  return [...new Set([...liked, ...order])].filter((mode) => possible[mode]);
}

const isAllReadable = (messages: ReadMessage[]): boolean =>
  messages.every(({ readable, inner }) => readable && isAllReadable(inner));

export interface SignOptions extends SingleKey {
  /** The signer that the transaction names: the key's own address, or that of its multisig. */
  address: string;
  mode: SignMode;
}

export interface PreparedSignature<S> {
  /** The transaction with this signer listed, which a direct signature covers. */
  tx: TxParts;
  signer: SignerData;
  /** Verifies the signature, and puts it in its place. */
  withSignature(signature: Uint8Array): S;
}

/** What one signer is to sign, with the account number and sequence that `signing` has for it. It asks no one. */
export function prepareSignature<S extends Signing>(
  chain: SigningChain,
  signing: S,
  options: SignOptions,
): PreparedSignature<S> {
  const { address, mode, ...key } = options;
  const signer = checkSignatures(chain, signing).find((each) => each.address === address);
  if (!signer || !holds(chain, signer, key)) {
    throw new Fault('not-a-signer', 'This account’s signature is not one that the transaction needs.');
  }
  const { accountNumber, sequence } = signer;
  if (accountNumber === undefined || sequence === undefined) throw numbersMissing(address);
  if (!modesFor(chain, signing, address).includes(mode)) {
    throw new Fault('wrong-mode', `This signature cannot be made in ${mode} mode.`);
  }
  const part = (signature: Uint8Array): Contribution => ({
    key,
    data: { single: { mode: SIGN_MODES[mode], signature } },
    sequence,
  });
  const publicKey = signer.publicKey ?? packKey(chain, key);
  const { bodyBytes, authInfoBytes } = placed(chain, signing, signer, part(EMPTY)).tx;
  return {
    tx: { bodyBytes, authInfoBytes },
    signer: { chainId: chain.id, accountNumber, sequence, publicKey },
    withSignature: (signature) => addContribution(chain, withFacts(signing, [{ address, publicKey }]), part(signature)),
  };
}

/** Signatures made for another sequence go, as no chain would take them beside new ones. */
export function withNumbers<S extends Signing>(
  chain: SigningChain,
  signing: S,
  numbers: { address: string; accountNumber: bigint; sequence: bigint },
): S {
  const required = requiredSigners(chain, signing);
  const signer = required.find(({ address }) => address === numbers.address);
  const next = withFacts(signing, [{ ...numbers, publicKey: signer?.publicKey }]);
  if (!signer?.listed || signer.sequence === numbers.sequence) return next;
  return {
    ...next,
    tx: withListedSigners(
      signing.tx,
      required.filter((other) => other !== signer),
    ),
  };
}

/** For one who pays for others: signatures made in direct-aux mode do not cover the fee. */
export function withFee<S extends Signing>(chain: SigningChain, signing: S, fee: Partial<Fee>): S {
  const before = AuthInfo.decode(signing.tx.authInfoBytes);
  const authInfoBytes = AuthInfo.encode({ ...before, fee: { ...before.fee, ...fee } });
  const next = { ...signing, tx: { ...signing.tx, authInfoBytes } };
  const why = 'The fee cannot be changed, as a signature already covers it.';
  assertNoneSpoiled(chain, checkSignatures(chain, signing), next, why);
  return next;
}
