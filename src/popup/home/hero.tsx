import { ArrowDown, ArrowUp, Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { useShownAccounts } from '../keyring/index.ts';
import { Dollars, PriceLine } from '../prices/net-worth.tsx';
import { netWorthOf } from '../prices/worth.ts';
import { navigate } from '../router.ts';
import { Address, Button, copyText, counted, Foreign, Hero, Inline, Skeleton, Stack } from '../ui/index.ts';
import { CoverageLine } from './coverage.tsx';
import { Figure } from './figure.tsx';
import type { Portfolio } from './portfolio.tsx';
import { isRead } from './totals.ts';

/** The net worth, or else the first token of the list. With none, it is a zero only where every chain has proven that. */
function Headline({ portfolio: { chains, tokens, coverage, prices } }: { portfolio: Portfolio }): JSX.Element {
  const netWorth = netWorthOf(tokens, prices.list);
  if (netWorth !== undefined) return <Dollars large usd={netWorth} />;
  const leading = tokens.find(({ token }) => token.listed);
  if (leading) return <Figure large token={leading.token} amount={leading.total} />;
  const { holdings } = chains.find((chain) => isRead(chain) && chain.holdings?.holders.length) ?? {};
  const main = holdings?.tokens[holdings.mainDenom];
  const checking = coverage.unread.some(({ problem }) => !problem);
  if (checking) return <Skeleton width={180} height={37} />;
  const held = tokens.find(({ key }) => key === main?.key)?.total;
  // Only a named denom is proven by itself where dust cuts the list short.
  if (main && (held || main.listed || !coverage.partial)) return <Figure large token={main} amount={held ?? 0n} />;
  return <span class="home-unknown">Balance unknown</span>;
}

export function HomeHero({ portfolio }: { portfolio: Portfolio }): JSX.Element {
  const { all, ids } = useShownAccounts();
  const { chains, tokens, prices } = portfolio;
  const address = !all && chains[0].holdings?.holders[0]?.address;
  const where = chains.length === 1 ? chains[0].name : `${chains.length} chains`;
  return (
    <Hero>
      <Inline fit="spread">
        <h2 class="home-scope">
          {all && `${counted(ids.length, 'account')} on `}
          <Foreign text={where} />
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
        <Headline portfolio={portfolio} />
        <CoverageLine portfolio={portfolio} />
        {prices.list?.enabled && tokens.length > 0 && <PriceLine tokens={tokens} prices={prices} />}
      </Stack>
      <Inline fit="even">
        <Button icon={ArrowUp} onClick={() => navigate('/send', { chainId: chains[0].id })}>
          Send
        </Button>
        <Button kind="secondary" icon={ArrowDown} onClick={() => navigate('/receive', { chainId: chains[0].id })}>
          Receive
        </Button>
      </Inline>
    </Hero>
  );
}
