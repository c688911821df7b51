import { Eye, Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { call } from '../client.ts';
import { AccountButton, AllAccountsButton } from '../keyring/index.ts';
import { useLate } from '../late.ts';
import { Empty, IconButton, Notice, Screen, SkeletonList } from '../ui/index.ts';
import { HomeHero } from './hero.tsx';
import { NeedsYou } from './needs-you.tsx';
import { type Portfolio, WithPortfolio } from './portfolio.tsx';
import { TokenList } from './token-list.tsx';
import './home.css';

const loadNotices = (): Promise<typeof import('./notices.tsx')> => import('./notices.tsx');

type Notices = typeof import('./notices.tsx') | undefined;

function Tokens({ portfolio }: { portfolio: Portfolio }): JSX.Element | null {
  const { tokens, coverage } = portfolio;
  if (tokens.length > 0) return <TokenList portfolio={portfolio} />;
  if (coverage.unread.some(({ problem }) => !problem)) return <SkeletonList />;
  if (coverage.partial) return null;
  return <Notice title="Nothing here yet">Choose Receive for the address to send tokens to.</Notice>;
}

function Overview({ portfolio, late }: { portfolio: Portfolio; late: Notices }): JSX.Element {
  const { chains } = portfolio;
  if (chains.every(({ holdings }) => holdings?.holders.length === 0)) {
    const [title, where] =
      chains.length > 1 ? ['Not on these chains', 'any chain that is on'] : [`Not on ${chains[0].name}`, 'this chain'];
    return <Empty icon={Eye} title={title} text={`This account has no address on ${where}.`} />;
  }
  return (
    <>
      <HomeHero portfolio={portfolio} />
      {late && <late.Notices portfolio={portfolio} />}
      <NeedsYou portfolio={portfolio} />
      <Tokens portfolio={portfolio} />
      {late && <late.Footnotes portfolio={portfolio} />}
    </>
  );
}

export function HomeScreen(): JSX.Element {
  const late = useLate(loadNotices);
  const actions = (
    <>
      <AllAccountsButton />
      <IconButton icon={Lock} label="Lock" onClick={() => call('keyring.lock')} />
    </>
  );
  return (
    <Screen title="Home" header={<AccountButton />} actions={actions}>
      {late && <late.RecordNotices />}
      <WithPortfolio>{(portfolio) => <Overview portfolio={portfolio} late={late} />}</WithPortfolio>
    </Screen>
  );
}
