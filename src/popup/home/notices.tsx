// What Home has to say besides its figures. It is loaded after the first frame: pending transactions can hold any
// message, and describing those takes more code than all the rest of Home.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { useEnabledChains } from '../chains/index.ts';
import { PendingTransfers } from '../ibc/pending.tsx';
import { useAddress, useShownAccounts } from '../keyring/index.ts';
import { ClockNotice } from '../proof/index.ts';
import { PendingSends } from '../send/pending.tsx';
import { RestoredChainsNotice, UnreadableNotice } from '../settings/record-notices.tsx';
import { KeplrNotice } from '../sites/default-wallet.tsx';
import { trustPathFor } from '../trust/paths.ts';
import { Button, counted, Foreign, Notice, Text } from '../ui/index.ts';
import { OtherAddress } from './other-address.tsx';
import type { Portfolio } from './portfolio.tsx';
import { ChainTrouble, Sources } from './sources.tsx';
import { basesOf, type ChainFigures, type Holder, isRead } from './totals.ts';

const MAX_NAMED = 3;

function namesOf(chains: ChainFigures[]): JSX.Element {
  const names = chains.slice(0, MAX_NAMED).map(({ name }) => name);
  const more = chains.length - names.length;
  return <Foreign text={new Intl.ListFormat('en-GB').format(more > 0 ? [...names, `${more} more`] : names)} />;
}

export const RecordNotices = (): JSX.Element => (
  <>
    <UnreadableNotice />
    <RestoredChainsNotice />
    <KeplrNotice />
  </>
);

export function Trouble({ portfolio }: { portfolio: Portfolio }): JSX.Element | null {
  const [open, setOpen] = useState(false);
  const { chains } = portfolio;
  const troubled = chains.filter(({ problem }) => problem);
  if (chains.length === 1) return troubled.length > 0 ? <ChainTrouble chain={chains[0]} /> : null;
  const missing = troubled.filter((chain) => basesOf(chain).length === 0);
  const old = troubled.filter((chain) => !missing.includes(chain));
  // These do not pass by themselves.
  const needsUser = troubled.some(({ problem }) => problem && trustPathFor(problem));
  const explain = (
    <Button small kind="secondary" onClick={() => setOpen(true)}>
      {needsUser ? 'See what to do' : 'See why'}
    </Button>
  );
  return (
    <>
      {troubled.length > 0 && (
        <Notice
          tone={needsUser ? 'danger' : 'warning'}
          title={`${counted(troubled.length, 'chain')} could not be updated`}
          actions={explain}
        >
          {missing.length > 0 && <>The totals leave out {namesOf(missing)}. </>}
          {old.length > 0 && <>The figures of {namesOf(old)} are from an earlier reading.</>}
        </Notice>
      )}
      {open && <Sources portfolio={portfolio} onClose={() => setOpen(false)} />}
    </>
  );
}

function Pending({ chain }: { chain: Chain }): JSX.Element {
  const address = useAddress(chain.id);
  return (
    <>
      <PendingSends chain={chain} />
      {address && <PendingTransfers chain={chain} address={address} />}
    </>
  );
}

export function Notices({ portfolio }: { portfolio: Portfolio }): JSX.Element {
  const enabled = useEnabledChains().data ?? [];
  const [current] = portfolio.chains;
  const isEmpty = isRead(current) && current.holdings?.holders.every(({ positions }) => positions.length === 0);
  const emptyChain = enabled.find(({ id }) => isEmpty && id === current.id);
  return (
    <>
      <Trouble portfolio={portfolio} />
      <ClockNotice />
      {enabled.map((chain) => (
        <Pending key={chain.id} chain={chain} />
      ))}
      {emptyChain && <OtherAddress chain={emptyChain} />}
    </>
  );
}

const GAPS: Partial<Record<Holder['gaps'][number], [string, string]>> = {
  'long-list': [
    'The list is cut short on',
    'An account holds more kinds of token there than Sextant checks at once. Every token that it knows by name is shown.',
  ],
  'many-validators': ['Stakes are cut short on', 'An account has more validators there than Sextant checks at once.'],
  'unprovable-stakes': ['Stakes are not counted on', 'They are kept there in a way that Sextant cannot prove.'],
  rewards: ['Rewards are not counted on', 'They could not be proven.'],
  tokens: ['A contract’s token is not counted on', 'Its balance cannot be proven.'],
};

/** What the totals leave out, although the chains answer. */
export function Footnotes({ portfolio }: { portfolio: Portfolio }): JSX.Element {
  const { all, leftOut } = useShownAccounts();
  const notes = Object.entries(GAPS).map(([gap, [lead, why]]) => {
    const where = portfolio.chains.filter(({ holdings }) =>
      holdings?.holders.some(({ gaps }) => gaps.some((each) => each === gap)),
    );
    return (
      where.length > 0 && (
        <Notice key={gap}>
          {lead} {namesOf(where)}. {why}
        </Notice>
      )
    );
  });
  return (
    <>
      {notes}
      {all && leftOut > 0 && (
        <Text muted small>
          Watched and multisig accounts are not counted. Switch to one to see what it holds.
        </Text>
      )}
    </>
  );
}
