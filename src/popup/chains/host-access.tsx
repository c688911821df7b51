import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { type ChainNode, hostPatternOf } from '../../core/chains/index.ts';
import { Button, Notice } from '../ui/index.ts';

/** Call it straight from a click: after an `await` the browser no longer counts it as the user's wish. */
export function requestHostAccess(urls: string[]): Promise<boolean> {
  return browser.permissions.request({ origins: [...new Set(urls.map(hostPatternOf))] }).catch(() => false);
}

function useBlockedUrls(urls: string[]): string[] {
  const [blocked, setBlocked] = useState<string[]>([]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the list is compared by content, through its text
  useEffect(() => {
    const { contains, onAdded, onRemoved } = browser.permissions;
    const check = async (): Promise<void> => {
      const allowed = await Promise.all(urls.map((url) => contains({ origins: [hostPatternOf(url)] })));
      setBlocked(urls.filter((_, at) => !allowed[at]));
    };
    void check();
    for (const event of [onAdded, onRemoved]) event.addListener(check);
    return () => {
      for (const event of [onAdded, onRemoved]) event.removeListener(check);
    };
  }, [urls.join()]);
  return blocked;
}

/** Offers the repair when the browser withholds access to some of these nodes. Otherwise it renders nothing. */
export function HostAccessNotice({ nodes }: { nodes: Pick<ChainNode, 'url'>[] }): JSX.Element | null {
  const blocked = useBlockedUrls(nodes.map(({ url }) => url));
  if (blocked.length === 0) return null;
  return (
    <Notice
      tone="warning"
      title={`Your browser may block ${blocked.length === 1 ? 'a node' : `${blocked.length} nodes`}`}
      actions={
        <Button kind="secondary" small onClick={() => requestHostAccess(blocked)}>
          Allow access
        </Button>
      }
    >
      Sextant needs your permission to contact {blocked.length === 1 ? new URL(blocked[0] ?? '').hostname : 'them'}.
    </Notice>
  );
}
