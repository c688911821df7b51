import { ExternalLink } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Exchange } from '../../core/devices/ledger/commands.ts';
import { type FailureCode, hasCode } from '../../core/fault.ts';
import { type Action, useAction } from '../hooks.ts';
import { openInTab, place } from '../router.ts';
import { Button, ProblemNotice, RetryButton } from '../ui/index.ts';
import { pairLedger, webHid, withLedger } from './hid.ts';
import { useIsTab } from './use-is-tab.ts';

const TITLES: Partial<Record<FailureCode, string>> = {
  'device-unplugged': 'No Ledger found',
  'device-locked': 'Unlock the Ledger',
  'device-wrong-app': 'The Cosmos app is needed',
  'device-busy': 'The Ledger is busy',
  'device-other': 'This is another Ledger',
  'device-rejected': 'Rejected',
  'wrong-signature': 'Sextant refused the Ledger’s signature',
};
/** Plugging in, unlocking and opening an app each make the device connect afresh. */
const NOT_READY: FailureCode[] = ['device-unplugged', 'device-locked', 'device-wrong-app'];

type UseDevice = <T>(task: (exchange: Exchange) => Promise<T>) => Promise<T>;

/** An action on the Ledger. It lets go of the device when its screen goes, and goes on when the device gets ready. */
export function useLedger(task: (withDevice: UseDevice) => Promise<unknown>): Action<[]> {
  const [gone] = useState(() => new AbortController());
  useEffect(() => () => gone.abort(), [gone]);
  const action = useAction(() => task((use) => withLedger(use, gone.signal)));
  useLayoutEffect(() => {
    if (!hasCode(action.problem, ...NOT_READY)) return;
    const retry = (): void => void action.run();
    webHid()?.addEventListener('connect', retry);
    return () => webHid()?.removeEventListener('connect', retry);
  });
  return action;
}

export const reopenInTab = (): Promise<void> => openInTab(place.value.path, place.value.params);

/** What went wrong with the Ledger, and the way on. `toTab` opens a tab in which the same can be done. */
export function LedgerNotice({ action, toTab = reopenInTab }: { action: Action<[]>; toTab?: () => void }): JSX.Element {
  const isTab = useIsTab();
  const { problem, run } = action;
  const pair = isTab ? (
    <Button small kind="secondary" onClick={() => pairLedger().then(run)}>
      Pair it
    </Button>
  ) : (
    <Button small kind="secondary" icon={ExternalLink} onClick={() => toTab()}>
      Pair it in a tab
    </Button>
  );
  const actions = webHid() && !hasCode(problem, 'device-too-large', 'device-document', 'device-chain') && (
    <>
      <RetryButton onClick={() => run()} />
      {hasCode(problem, 'device-unplugged') && pair}
    </>
  );
  const tone = hasCode(problem, ...NOT_READY, 'device-rejected') ? 'warning' : 'danger';
  return <ProblemNotice problem={problem} tone={tone} title={problem && TITLES[problem.code]} actions={actions} />;
}
