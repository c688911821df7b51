import { ArrowDown, ArrowUp, Copy, Eye } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { HostAccessNotice } from '../chains/index.ts';
import { useLate } from '../late.ts';
import { ClockNotice, ProofLine, ViewNotice } from '../proof/index.ts';
import { navigate } from '../router.ts';
import {
  Address,
  Amount,
  Button,
  copyText,
  Empty,
  Foreign,
  Hero,
  Inline,
  Notice,
  Skeleton,
  Stack,
  Text,
} from '../ui/index.ts';
import { EmptyAccount } from './empty-account.tsx';
import { lockedNote, Tokens } from './tokens.tsx';
import { type Holdings, useHoldings } from './use-holdings.ts';
import './home.css';

/** These can describe any message, which takes more code than all the rest of Home. */
function Pending({ chain, address }: { chain: Chain; address: string | undefined }): JSX.Element {
  const sends = useLate(() => import('../send/pending.tsx'));
  const transfers = useLate(() => import('../ibc/pending.tsx'));
  return (
    <>
      {sends && <sends.PendingSends chain={chain} />}
      {transfers && address && <transfers.PendingTransfers chain={chain} address={address} />}
    </>
  );
}

function MainBalance({ chain, holdings: { main, view } }: { chain: Chain; holdings: Holdings }): JSX.Element {
  if (main) {
    const note = lockedNote(main, chain);
    return (
      <Stack gap={0}>
        <Amount brief large coin={main} chain={chain} />
        {note && (
          <Text muted small>
            {note}
          </Text>
        )}
      </Stack>
    );
  }
  return view.problem || view.value ? (
    <span class="home-unknown">Balance unknown</span>
  ) : (
    <Skeleton width={180} height={37} />
  );
}

export function ChainOverview({ chain }: { chain: Chain }): JSX.Element {
  const holdings = useHoldings(chain);
  const { address, absent, view } = holdings;
  if (absent)
    return <Empty icon={Eye} title={`Not on ${chain.name}`} text="This account has no address on this chain." />;
  return (
    <>
      <Hero>
        <Inline fit="spread">
          <h2 class="home-chain">
            <Foreign text={chain.name} />
          </h2>
          {address && (
            <button
              type="button"
              class="home-address"
              aria-label="Copy address"
              onClick={() => copyText(address, 'Address')}
            >
              <Address value={address} />
              <Copy size={13} />
            </button>
          )}
        </Inline>
        <Stack gap={0}>
          <MainBalance chain={chain} holdings={holdings} />
          <ProofLine view={view} />
        </Stack>
        <Inline fit="even">
          <Button icon={ArrowUp} onClick={() => navigate('/send', { chainId: chain.id })}>
            Send
          </Button>
          <Button kind="secondary" icon={ArrowDown} onClick={() => navigate('/receive', { chainId: chain.id })}>
            Receive
          </Button>
        </Inline>
      </Hero>
      {view.problem && <HostAccessNotice nodes={chain.nodes} />}
      <ViewNotice view={view} />
      <ClockNotice />
      <Pending chain={chain} address={address} />
      {view.value?.coins.length === 0 && <EmptyAccount chain={chain} />}
      <Tokens chain={chain} coins={holdings.others} />
      {view.value?.complete === false && (
        <Notice title="The list is cut short">
          This account holds more kinds of token than Sextant checks at once. Every token that it knows by name is
          shown.
        </Notice>
      )}
    </>
  );
}
