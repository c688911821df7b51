import type { Chain } from '../../core/chains/index.ts';
import { attempt, Fault } from '../../core/fault.ts';
import { TxRaw } from '../../core/proto/cosmos/tx.ts';
import { standingOf } from '../../core/standing.ts';
import { readTx, type TxContent } from '../../core/tx/content.ts';
import { isPending, type Parcel, type Progress } from '../../core/tx/delivery/index.ts';
import { isHarmlessTwice, isSamePayment, overlaps } from '../../core/tx/payment.ts';
import { REPEATS, type Repeat } from '../../core/tx/review/index.ts';
import { seatsOf } from '../../core/tx/signing/seats.ts';
import { entriesOf } from '../outbox/outbox.ts';
import { allDrafts, type Draft, isSentUntraced, type Slot, slotOf } from './drafts.ts';

/** What is known of a saved transaction from the wallet's own records. No node is asked. */
export interface Status {
  /** Undefined while it is not known to have been sent, and its turn is not known to be over. */
  progress: Progress | undefined;
  /** Its turn is over, so it cannot run as it is. */
  ended: boolean;
  /** How many others wait with one of its sequences. */
  rivals: number;
  repeats: Repeat[];
}

/** A saved transaction, read once. */
interface Saved {
  draft: Draft;
  content: TxContent;
  slot: Slot | undefined;
  /** Each signer with its sequence. */
  places: string[];
  /** The outbox of its first signer. */
  parcels: Parcel[];
}

async function savedOf(chain: Chain, draft: Draft): Promise<Saved> {
  const content = readTx(draft.tx, chain);
  const seats = seatsOf(chain, draft);
  const address = seats[0]?.address;
  return {
    draft,
    content,
    slot: slotOf(chain, draft),
    places: content.unordered
      ? []
      : seats.flatMap((seat) => (seat.sequence === undefined ? [] : [`${seat.address} ${seat.sequence}`])),
    parcels: address ? await entriesOf({ chainId: chain.id, address }).catch(orNone) : [],
  };
}

/** A record that cannot be read must not keep another from being shown or signed. */
function orNone(error: unknown): never[] {
  if (error instanceof Fault) return [];
  throw error;
}

async function othersOn(chain: Chain, id: string | undefined): Promise<Saved[]> {
  const reads = (await allDrafts()).map(({ draft, ...each }) =>
    each.id !== id && draft?.chainId === chain.id ? savedOf(chain, draft).then((saved) => [saved], orNone) : [],
  );
  return (await Promise.all(reads)).flat();
}

const nonceOf = ({ sequence, timeoutTime }: Parcel): bigint | undefined => sequence ?? timeoutTime;
const contentOf = (chain: Chain, { bytes }: Parcel): TxContent | undefined =>
  attempt(() => readTx(TxRaw.decode(bytes), chain));
const hasRun = (progress: Progress | undefined): boolean => ['succeeded', 'failed'].includes(progress?.stage ?? '');

/** The outbox knows first. But where it says "dead", another member's copy may be what took the turn. */
function stateAt(chain: Chain, { draft, content, parcels }: Saved, nonce: bigint): Pick<Status, 'progress' | 'ended'> {
  const { ending, sent } = draft.turns.find((turn) => turn.nonce === nonce) ?? {};
  const copies = parcels.filter((parcel) => {
    const other = nonceOf(parcel) === nonce && contentOf(chain, parcel);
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
  return { ...state, progress: state.progress ?? (isSentUntraced(saved.draft) ? { stage: 'unknown' } : undefined) };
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

const noncesOf = ({ draft, slot }: Saved): bigint[] => [
  ...new Set([...draft.turns.map(({ nonce }) => nonce), ...(slot ? [slot.nonce] : [])]),
];

function repeatsAmong(chain: Chain, own: Saved, others: Saved[]): Repeat[] {
  const { slot, content, draft } = own;
  if (isHarmlessTwice(content)) return [];
  const isApart = (nonce: bigint | undefined): boolean => nonce !== slot?.nonce;
  const ofSaved = (saved: Saved): (Repeat | undefined)[] =>
    noncesOf(saved)
      .filter((nonce) => isApart(nonce) || saved.slot?.address !== slot?.address)
      .map((nonce) => repeatOf(stateAt(chain, saved, nonce).progress));
  const found = [own, ...others.filter((other) => overlaps(content, other.content))].flatMap(ofSaved);

  for (const parcel of own.parcels) {
    const other = isApart(nonceOf(parcel)) && contentOf(chain, parcel);
    if (other && overlaps(content, other)) found.push(repeatOf(parcel.progress));
  }
  if (isSentUntraced(draft) && !(slot && stateAt(chain, own, slot.nonce).progress)) found.push('unknown');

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
  const queued = own.parcels.filter((parcel) => {
    const other = isPending(parcel) && nonceOf(parcel) === own.slot?.nonce && contentOf(chain, parcel);
    return other && [own, ...saved].every(({ content }) => !isSamePayment(content, other));
  });
  return saved.length + queued.length;
}

export async function progressOfDraft(chain: Chain, draft: Draft): Promise<Pick<Status, 'progress' | 'ended'>> {
  return ownState(chain, await savedOf(chain, draft));
}

export async function statusOf(id: string, chain: Chain, draft: Draft): Promise<Status> {
  const [own, others] = await Promise.all([savedOf(chain, draft), othersOn(chain, id)]);
  const state = ownState(chain, own);
  if (state.ended) return { ...state, rivals: 0, repeats: [] };
  return { ...state, rivals: rivalsAmong(chain, own, others), repeats: repeatsAmong(chain, own, others) };
}

/** A tick counts only for the warning that it stood under: "may run" does not cover "has been paid". */
export async function assertTicked(id: string, chain: Chain, draft: Draft, ticked: Repeat[]): Promise<void> {
  const { repeats } = await statusOf(id, chain, draft);
  if (repeats.some((repeat) => !ticked.includes(repeat))) {
    throw new Fault('may-repeat', 'This could make the same payment twice. Read the warning, and tick it to go on.');
  }
}

/** The sequences of an account that saved transactions wait with. */
export async function savedSequences(chain: Chain, address: string): Promise<bigint[]> {
  const waiting = (await othersOn(chain, undefined)).filter(
    (saved) => !saved.content.unordered && !ownState(chain, saved).ended,
  );
  return waiting.flatMap(({ draft }) => seatsOf(chain, draft).find((seat) => seat.address === address)?.sequence ?? []);
}
