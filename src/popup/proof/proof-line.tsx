import { Clock, ShieldCheck, ShieldOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MINUTE } from '../../core/time.ts';
import { now, RelativeTime, Spinner } from '../ui/index.ts';
import { ProofSheet } from './proof-sheet.tsx';
import type { LiveView } from './use-view.ts';
import './proof.css';

/** A reading older than this is marked as old. */
const STALE_AFTER = 2n * MINUTE;

/** The age and standing of the figures beside it. It is calm when all is well, and opens what proves them. */
export function ProofLine({
  view,
}: {
  view: Pick<LiveView, 'chainId' | 'basis'> & Partial<LiveView>;
}): JSX.Element | null {
  const [open, setOpen] = useState(false);
  const { chainId, basis, loading } = view;
  if (!basis || !chainId) {
    return loading && !view.problem ? (
      <span class="proof-line" role="status">
        <Spinner size={13} /> Checking…
      </span>
    ) : null;
  }
  const proven = basis.kind === 'proven';
  const stale = now.value - basis.time > STALE_AFTER;
  const Icon = proven ? (stale ? Clock : ShieldCheck) : ShieldOff;
  return (
    <>
      <button type="button" class={proven && !stale ? 'proof-line' : 'proof-line marked'} onClick={() => setOpen(true)}>
        {stale && loading && proven ? <Spinner size={13} /> : <Icon size={14} />}
        <span>
          {proven ? (stale ? 'Last proven' : 'Proven') : 'Not proven,'} <RelativeTime time={basis.time} />
        </span>
      </button>
      {open && <ProofSheet chainId={chainId} basis={basis} onClose={() => setOpen(false)} />}
    </>
  );
}
