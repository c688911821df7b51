import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { type Query, useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Button, counted, Notice } from '../ui/index.ts';

export const SET_ASIDE = { on: ['set-aside'] };

export const useRestoredChains = (): Query<Result<'chains.restored'>> =>
  useQuery('chains.restored', {}, { on: ['restored-chains'] });

const goTo = (path: string, label: string): JSX.Element => (
  <Button small kind="secondary" onClick={() => navigate(path)}>
    {label}
  </Button>
);

/** Renders nothing while every record can be read. `children` says what that means on this screen. */
export function UnreadableNotice({ children }: { children?: string }): JSX.Element | null {
  const { data } = useQuery('records.unreadable', {}, SET_ASIDE);
  if (!data?.length) return null;
  return (
    <Notice tone="warning" title="Some saved data cannot be read" actions={goTo('/saved-data', 'See what to do')}>
      {[...new Set(data.map(({ title }) => title))].join('; ')}. {children}
    </Notice>
  );
}

/** For a restore whose tab was closed before its last question. */
export function RestoredChainsNotice(): JSX.Element | null {
  const { data } = useRestoredChains();
  if (!data?.length) return null;
  return (
    <Notice tone="accent" title="Finish restoring your backup" actions={goTo('/backup/chains', 'See the chains')}>
      It holds {counted(data.length, 'chain')} that Sextant will not contact until you agree.
    </Notice>
  );
}
