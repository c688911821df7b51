import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useLate } from '../late.ts';
import { Standing } from '../proof/index.ts';
import { Spinner } from '../ui/index.ts';
import type { Portfolio } from './portfolio.tsx';

/** Apart from its opener, so that its code is loaded only when it is wanted. */
function LateSources(props: { portfolio: Portfolio; onClose: () => void }): JSX.Element | undefined {
  const module = useLate(() => import('./sources.tsx'));
  return module && <module.Sources {...props} />;
}

/** How far the totals can be believed: proven or not, how old, and whether they are whole. It opens the reasons. */
export function CoverageLine({ portfolio }: { portfolio: Portfolio }): JSX.Element | null {
  const [open, setOpen] = useState(false);
  const { chains, coverage, refreshedEvery } = portfolio;
  const { basis, unread, partial } = coverage;
  const checking = unread.some(({ problem }) => !problem);
  if (!basis) {
    return checking ? (
      <span class="proof-line standing" role="status">
        <Spinner size={13} /> Checking…
      </span>
    ) : null;
  }
  const share = unread.length > 0 && chains.length > 1 && `${chains.length - unread.length} of ${chains.length} chains`;
  return (
    <>
      <button type="button" class="proof-line home-coverage" onClick={() => setOpen(true)}>
        <Standing basis={basis} updating={chains.some(({ loading }) => loading)} refreshedEvery={refreshedEvery} />
        {partial && (
          <span class={checking ? 'standing' : 'standing stale'}>
            {checking && <Spinner size={13} />}
            {checking ? `So far${share ? `, ${share}` : ''}` : `Partial${share ? `: ${share}` : ''}`}
          </span>
        )}
      </button>
      {open && <LateSources portfolio={portfolio} onClose={() => setOpen(false)} />}
    </>
  );
}
