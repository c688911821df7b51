import { Clock, ShieldCheck, ShieldOff, TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Basis } from '../../background/api.ts';
import { STANDING_WORDS, standingOf } from '../../core/standing.ts';
import { MINUTE } from '../../core/time.ts';
import { formatNumber, now, RelativeTime, Spinner } from '../ui/index.ts';
import { clockOffset } from './clock-notice.tsx';
import { ProofSheet } from './proof-sheet.tsx';
import type { LiveView } from './use-view.ts';
import './proof.css';

/** A reading older than this is marked as old. */
const STALE_AFTER = 2n * MINUTE;

const MARKS = {
  proven: { Icon: ShieldCheck, words: STANDING_WORDS.proven },
  stale: { Icon: Clock, words: 'Last proven' },
  few: { Icon: TriangleAlert, words: `${STANDING_WORDS.few},` },
  reported: { Icon: ShieldOff, words: `${STANDING_WORDS.reported},` },
};

interface StandingProps {
  basis: Basis;
  updating?: boolean;
  /** It is about a past block, as a receipt is, so it never gets old. */
  settled?: boolean;
  /** How long it is meant to stand between readings. */
  refreshedEvery?: bigint;
}

export const isOld = ({ time }: Basis, refreshedEvery: bigint): boolean =>
  now.value - (time - clockOffset.value) > STALE_AFTER + refreshedEvery;

/** Whether a reading is proven, and how old it is. Only what is old or unproven stands out. */
export function Standing({ basis, updating, settled, refreshedEvery = 0n }: StandingProps): JSX.Element {
  const standing = standingOf(basis);
  const time = basis.time - clockOffset.value;
  const mark = standing === 'proven' && !settled && isOld(basis, refreshedEvery) ? 'stale' : standing;
  const { Icon, words } = MARKS[mark];
  return (
    <span class={`standing ${mark}`}>
      {updating && mark === 'stale' ? <Spinner size={13} /> : <Icon size={14} />}
      <span>
        {words} {settled ? `in block ${formatNumber(basis.height)}` : <RelativeTime time={time} />}
      </span>
    </span>
  );
}

/** For a form, which says nothing of its figures while they are proven. */
export function DoubtLine({ view }: { view: LiveView }): JSX.Element | null {
  return view.basis && standingOf(view.basis) !== 'proven' ? <ProofLine view={view} /> : null;
}

/** The standing of the figures beside it, which opens what proves them. */
export function ProofLine({
  view,
  settled,
}: {
  settled?: boolean;
  view: Pick<LiveView, 'chainId' | 'basis'> & Partial<LiveView>;
}): JSX.Element | null {
  const [open, setOpen] = useState(false);
  const { chainId, basis, loading, problem } = view;
  if (!basis || !chainId) {
    return loading && !problem ? (
      <span class="proof-line standing" role="status">
        <Spinner size={13} /> Checking…
      </span>
    ) : null;
  }
  return (
    <>
      <button type="button" class="proof-line" onClick={() => setOpen(true)}>
        <Standing basis={basis} updating={loading} settled={settled} />
      </button>
      {open && <ProofSheet chainId={chainId} basis={basis} onClose={() => setOpen(false)} />}
    </>
  );
}
