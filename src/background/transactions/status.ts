import type { Chain } from '../../core/chains/index.ts';
import { attempt, Fault } from '../../core/fault.ts';
import { TxRaw } from '../../core/proto/cosmos/tx.ts';
import { standingOf } from '../../core/standing.ts';
import { readTx, type TxContent } from '../../core/tx/content.ts';
import { isPending, type PendingTx, type Progress } from '../../core/tx/delivery/index.ts';
import { isHarmlessTwice, isSamePayment, overlaps } from '../../core/tx/payment.ts';
import { REPEATS, type Repeat } from '../../core/tx/review/index.ts';
import { checkSignatures, progressOf } from '../../core/tx/signing/check.ts';
import { requiredSigners } from '../../core/tx/signing/signers.ts';
import { entriesOf } from '../outbox/outbox.ts';
import { allSavedTxs, isSentUntraced, type SavedTx, type Slot, slotOf } from './saved.ts';

/** What is known of a saved transaction from the wallet's own records. No node is asked. */
export interface Status {
  /** Undefined while it is not known to have been sent, and its sequence is not known to be used or expired. */
  progress: Progress | undefined;
  /** Its sequence is no longer open, so it cannot run as it is. */
  ended: boolean;
  /** How many others wait with one of its sequences. */
  rivals: number;
  repeats: Repeat[];
}

/** A saved transaction, read once. */
interface Saved {
  savedTx: SavedTx;
  content: TxContent;
  slot: Slot | undefined;
  /** Each signer with its sequence. */
  places: string[];
  /** The outbox of its first signer. */
  pendingTxs: PendingTx[];
}

async function savedOf(chain: Chain, savedTx: SavedTx): Promise<Saved> {
  const content = readTx(savedTx.tx, chain);
  const required = requiredSigners(chain, savedTx);
  const address = required[0]?.address;
  return {
    savedTx,
    content,
    slot: slotOf(chain, savedTx),
    places: content.unordered
      ? []
      : required.flatMap((signer) => (signer.sequence === undefined ? [] : [`${signer.address} ${signer.sequence}`])),
    pendingTxs: address ? await entriesOf({ chainId: chain.id, address }).catch(orNone) : [],
  };
}

/** A record that cannot be read must not keep another from being shown or signed. */
function orNone(error: unknown): never[] {
  if (error instanceof Fault) return [];
  throw error;
}

async function othersOn(chain: Chain, id: string | undefined): Promise<Saved[]> {
  const reads = (await allSavedTxs()).map(({ savedTx, ...each }) =>
    each.id !== id && savedTx?.chainId === chain.id ? savedOf(chain, savedTx).then((saved) => [saved], orNone) : [],
  );
  return (await Promise.all(reads)).flat();
}

const nonceOf = ({ sequence, timeoutTime }: PendingTx): bigint | undefined => sequence ?? timeoutTime;
const contentOf = (chain: Chain, { bytes }: PendingTx): TxContent | undefined =>
  attempt(() => readTx(TxRaw.decode(bytes), chain));
const hasRun = (progress: Progress | undefined): boolean => ['succeeded', 'failed'].includes(progress?.stage ?? '');

/** The outbox knows first. But where it says "dead", another member's copy may be what took the sequence. */
function stateAt(
  chain: Chain,
  { savedTx, content, pendingTxs }: Saved,
  nonce: bigint,
): Pick<Status, 'progress' | 'ended'> {
  const { ending, sent } = savedTx.turns.find((record) => record.nonce === nonce) ?? {};
  const copies = pendingTxs.filter((pendingTx) => {
    const other = nonceOf(pendingTx) === nonce && contentOf(chain, pendingTx);
    return other && isSamePayment(content, other);
  });
  const run = copies.find(({ progress }) => hasRun(progress))?.progress;
  const known = ending && ending.stage !== 'unknown' ? ending : (run ?? ending);
  if (known) return { progress: known, ended: true };
  const wasSent = sent || copies.length > 0;
  return {
    progress: copies.findLast(isPending)?.progress ?? (wasSent ? { stage: 'unknown' } : undefined),
    ended: false,
  };
}

function ownState(chain: Chain, saved: Saved): Pick<Status, 'progress' | 'ended'> {
  const state = saved.slot ? stateAt(chain, saved, saved.slot.nonce) : { progress: undefined, ended: false };
  return { ...state, progress: state.progress ?? (isSentUntraced(saved.savedTx) ? { stage: 'unknown' } : undefined) };
}

/** Only what is proven not to have paid is harmless. */
function repeatOf(progress: Progress | undefined): Repeat | undefined {
  if (!progress) return 'open';
  if (progress.stage === 'succeeded') return 'paid';
  if (progress.stage === 'failed' || progress.stage === 'dead') {
    return standingOf(progress.basis) === 'proven' ? undefined : 'unknown';
  }
  return progress.stage === 'unknown' ? 'unknown' : 'sent';
}

const noncesOf = ({ savedTx, slot }: Saved): bigint[] => [
  ...new Set([...savedTx.turns.map(({ nonce }) => nonce), ...(slot ? [slot.nonce] : [])]),
];

function repeatsAmong(chain: Chain, own: Saved, others: Saved[]): Repeat[] {
  const { slot, content, savedTx } = own;
  if (isHarmlessTwice(content)) return [];
  const isApart = (nonce: bigint | undefined): boolean => nonce !== slot?.nonce;
  const ofSaved = (saved: Saved): (Repeat | undefined)[] =>
    noncesOf(saved)
      .filter((nonce) => isApart(nonce) || saved.slot?.address !== slot?.address)
      .map((nonce) => repeatOf(stateAt(chain, saved, nonce).progress));
  const found = [own, ...others.filter((other) => overlaps(content, other.content))].flatMap(ofSaved);

  for (const pendingTx of own.pendingTxs) {
    const other = isApart(nonceOf(pendingTx)) && contentOf(chain, pendingTx);
    if (other && overlaps(content, other)) found.push(repeatOf(pendingTx.progress));
  }
  if (isSentUntraced(savedTx) && !(slot && stateAt(chain, own, slot.nonce).progress)) found.push('unknown');

  // Each sequence that was passed over could have been taken by a copy that someone else renumbered.
  const passed = noncesOf(own).filter((nonce) => slot && nonce < slot.nonce);
  const hasGap = passed.some((nonce) => nonce + 1n !== slot?.nonce && !passed.includes(nonce + 1n));
  if (hasGap && !found.some(Boolean)) found.push('since');
  return REPEATS.filter((repeat) => found.includes(repeat));
}

function rivalsAmong(chain: Chain, own: Saved, others: Saved[]): number {
  const saved = others.filter(
    (other) => other.places.some((place) => own.places.includes(place)) && !ownState(chain, other).ended,
  );
  const queued = own.pendingTxs.filter((pendingTx) => {
    const other = isPending(pendingTx) && nonceOf(pendingTx) === own.slot?.nonce && contentOf(chain, pendingTx);
    return other && [own, ...saved].every(({ content }) => !isSamePayment(content, other));
  });
  return saved.length + queued.length;
}

export async function progressOfSavedTx(chain: Chain, savedTx: SavedTx): Promise<Pick<Status, 'progress' | 'ended'>> {
  return ownState(chain, await savedOf(chain, savedTx));
}

export async function statusOf(id: string, chain: Chain, savedTx: SavedTx): Promise<Status> {
  const [own, others] = await Promise.all([savedOf(chain, savedTx), othersOn(chain, id)]);
  const state = ownState(chain, own);
  if (state.ended) return { ...state, rivals: 0, repeats: [] };
  return { ...state, rivals: rivalsAmong(chain, own, others), repeats: repeatsAmong(chain, own, others) };
}

/** A tick counts only for the warning that it stood under: "may run" does not cover "has been paid". */
export async function assertTicked(id: string, chain: Chain, savedTx: SavedTx, ticked: Repeat[]): Promise<void> {
  const { repeats } = await statusOf(id, chain, savedTx);
  if (repeats.some((repeat) => !ticked.includes(repeat))) {
    throw new Fault('may-repeat', 'This could make the same payment twice. Read the warning, and tick it to go on.');
  }
}

/** The sequences of an account that saved transactions wait with, and whether anyone has signed each. */
export async function savedSequences(chain: Chain, address: string): Promise<{ sequence: bigint; signed: boolean }[]> {
  const waiting = (await othersOn(chain, undefined)).filter(
    (saved) => !saved.content.unordered && !ownState(chain, saved).ended,
  );
  return waiting.flatMap(({ savedTx }) => {
    const sequence = requiredSigners(chain, savedTx).find((signer) => signer.address === address)?.sequence;
    return sequence === undefined ? [] : [{ sequence, signed: progressOf(checkSignatures(chain, savedTx)).made > 0 }];
  });
}
