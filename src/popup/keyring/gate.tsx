import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { call } from '../client.ts';
import { inToolbarPopup, navigate, openInTab } from '../router.ts';
import { Button, Screen } from '../ui/index.ts';
import { Emblem } from './emblem.tsx';
import { Unreadable } from './recovery.tsx';
import { refreshStatus, status } from './status.ts';
import { Unlock } from './unlock.tsx';

const ACTIVITY_EVERY_MS = 10_000;

/** Only a person's own keys and clicks put auto-lock off. An open page that merely refreshes itself does not. */
function useActivityReports(): void {
  useEffect(() => {
    let reportedAt = Number.NEGATIVE_INFINITY;
    const report = ({ isTrusted, timeStamp }: Event): void => {
      if (!isTrusted || timeStamp - reportedAt < ACTIVITY_EVERY_MS) return;
      reportedAt = timeStamp;
      call('keyring.activity').catch(refreshStatus);
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'keydown']) {
      addEventListener(type, report, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
}

function Unlocked({ children }: { children: ComponentChildren }): ComponentChildren {
  useActivityReports();
  return children;
}

/** Setting up takes a tab: the toolbar's popup would close as soon as one went to look for a phrase. */
function NoWallet(): JSX.Element {
  const start = (): unknown => (inToolbarPopup ? openInTab('/welcome') : navigate('/welcome', {}, { replace: true }));
  return (
    <Screen title="Sextant" header={<span />} footer={<Button onClick={start}>Set up Sextant</Button>}>
      <Emblem title="Welcome to Sextant">Create a wallet, or bring the one that you have. It takes a minute.</Emblem>
    </Screen>
  );
}

/** Draws its children only while the wallet is unlocked, and otherwise the way there. */
export function KeyringGate({
  children,
  whileLocked,
}: {
  children: ComponentChildren /** A button to go with Unlock. */;
  whileLocked?: ComponentChildren;
}): ComponentChildren {
  const current = status.value;
  switch (current?.state) {
    case undefined:
      return null;
    case 'empty':
      return <NoWallet />;
    case 'locked':
      return <Unlock beside={whileLocked} />;
    case 'unreadable':
      return <Unreadable problem={current.problem} />;
    case 'unlocked':
      return <Unlocked>{children}</Unlocked>;
  }
}
