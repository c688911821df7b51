import { Download, ReceiptText } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { historyCsv } from '../../core/tx/history/csv.ts';
import type { HistoryEntry } from '../../core/tx/history/entry.ts';
import { ChainSwitcher, WithCurrentChain } from '../current-chain.tsx';
import { useAction } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { ProofLine, ViewNotice } from '../proof/index.ts';
import { navigate } from '../router.ts';
import { PendingSends } from '../send/index.ts';
import {
  Button,
  counted,
  Disclosure,
  Empty,
  Inline,
  Notice,
  ProblemNotice,
  Screen,
  SkeletonList,
  saveFile,
  Text,
} from '../ui/index.ts';
import { Days, isDust } from './days.tsx';
import { EntrySheet } from './entry-sheet.tsx';
import { type History, useHistory } from './use-history.ts';

/** How many more entries "Show older" draws. */
const STEP = 50;

function Gaps({ missing, unchecked }: History): JSX.Element {
  return (
    <>
      {missing > 0n && (
        <Notice
          tone="warning"
          title={`${missing} of your own transactions ${missing === 1n ? 'is' : 'are'} not listed`}
        >
          The chain counts how many you have sent. Nodes often drop old ones.
        </Notice>
      )}
      {unchecked > 0 && (
        <Notice>The node names {unchecked} more from blocks that are too old to check. They are left out.</Notice>
      )}
      <Text muted small>
        This list may be incomplete: a proof shows that a transaction happened, not that none is missing.
      </Text>
    </>
  );
}

interface AccountProps {
  chain: Chain;
  address: string;
}

function Timeline({ chain, address, history }: AccountProps & { history: History }): JSX.Element {
  const { view, entries, whole } = history;
  const [limit, setLimit] = useState(STEP);
  const [open, setOpen] = useState<HistoryEntry>();
  const older = useAction(async () => {
    setLimit(limit + STEP);
    if (entries.length <= limit) await history.loadOlder(2);
  });
  const exporting = useAction(async () =>
    saveFile(`${address}.csv`, historyCsv(await history.loadOlder(), chain), 'text/csv'),
  );
  const [dust, shown] = useMemo(() => {
    const drawn = entries.slice(0, limit);
    return [drawn.filter((entry) => isDust(entry, chain)), drawn.filter((entry) => !isDust(entry, chain))];
  }, [entries, limit, chain]);

  if (!view.value) return view.problem ? <ViewNotice view={view} /> : <SkeletonList rows={4} />;
  return (
    <>
      <Inline fit="spread">
        <ProofLine view={view} />
        {entries.length > 0 && (
          <Button
            small
            kind="quiet"
            icon={Download}
            busy={exporting.busy}
            onClick={() => older.busy || exporting.run()}
          >
            {exporting.busy ? `${entries.length} so far` : 'Export CSV'}
          </Button>
        )}
      </Inline>
      <ViewNotice view={view} />
      <ProblemNotice problem={exporting.problem} />
      {entries.length === 0 && whole && (
        <Empty icon={ReceiptText} title="No transactions found" text="What you send and receive will be listed here.">
          <Button kind="secondary" onClick={() => navigate('/receive', { chainId: chain.id })}>
            Show my address
          </Button>
        </Empty>
      )}
      <Days entries={shown} chain={chain} onOpen={setOpen} />
      {dust.length > 0 && (
        <Disclosure title={counted(dust.length, 'tiny or unknown payment')}>
          <Text muted small>
            Scammers send these so that you copy their address or follow their memo.
          </Text>
          <Days entries={dust} chain={chain} onOpen={setOpen} />
        </Disclosure>
      )}
      <ProblemNotice problem={older.problem} />
      {(!whole || entries.length > limit) && (
        <Button kind="secondary" busy={older.busy || exporting.busy} onClick={() => older.run()}>
          Show older
        </Button>
      )}
      <Gaps {...history} />
      {open && <EntrySheet entry={open} chain={chain} address={address} onClose={() => setOpen(undefined)} />}
    </>
  );
}

function Transactions({ chain, address }: AccountProps): JSX.Element {
  const history = useHistory(chain.id, address);
  return (
    <>
      <PendingSends chain={chain} listed={history.entries} />
      <Timeline chain={chain} address={address} history={history} />
    </>
  );
}

function AccountActivity({ chain }: { chain: Chain }): JSX.Element {
  const { data: account, problem } = useAccountOn(chain.id);
  if (!account) return problem ? <ProblemNotice problem={problem} tone="neutral" /> : <SkeletonList rows={4} />;
  return <Transactions key={`${chain.id} ${account.address}`} chain={chain} address={account.address} />;
}

export function ActivityScreen(): JSX.Element {
  return (
    <Screen title="Activity" actions={<ChainSwitcher />}>
      <WithCurrentChain>{(chain) => <AccountActivity chain={chain} />}</WithCurrentChain>
    </Screen>
  );
}
