import { ArrowDown, ArrowUp, HandCoins, ReceiptText, SearchX, Sprout } from 'lucide-preact';
import type { JSX } from 'preact';
import { assetOf, type Chain, tokenOrigin } from '../../core/chains/index.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { useChain, useChainSetup } from '../chains/index.ts';
import { useSelectedAccount, useShownAccounts } from '../keyring/index.ts';
import { TokenPriceRow } from '../prices/token-price.tsx';
import { Standing } from '../proof/index.ts';
import { navigate, type ScreenParams, type ScreenProps } from '../router.ts';
import {
  Button,
  Card,
  Empty,
  Fact,
  Facts,
  Foreign,
  Hero,
  Inline,
  Notice,
  Screen,
  Section,
  SkeletonList,
  Stack,
  Text,
  TokenLogo,
} from '../ui/index.ts';
import { openAs } from './act-as.ts';
import { CoverageLine } from './coverage.tsx';
import { Figure, PART_NAMES, PartsLine } from './figure.tsx';
import { Trouble } from './notices.tsx';
import { type Portfolio, WithPortfolio } from './portfolio.tsx';
import { type Holding, PARTS, type Token, type TokenTotal, weakestOf } from './totals.ts';

const isStakedOn = (chain: Chain | undefined, { denom, holder }: Holding): boolean =>
  !!chain && denom === (holder.needs?.denom ?? chain.stakeDenom) && !profileOf(chain.id).lacks?.includes('staking');

function HoldingCard({
  holding,
  token,
  portfolio,
}: {
  holding: Holding;
  token: Token;
  portfolio: Portfolio;
}): JSX.Element {
  const { chain, holder, denom, locked, available, total } = holding;
  const { all } = useShownAccounts();
  const basis = weakestOf(holder.bases);
  const stakes = isStakedOn(useChain(chain.id).data, holding);
  const action = (label: string, icon: typeof ArrowUp, path: string, params?: ScreenParams): JSX.Element => (
    <Button small kind="secondary" icon={icon} onClick={() => openAs(holder.account, chain.id, path, params)}>
      {label}
      <span class="visually-hidden">
        {' '}
        on {chain.name}
        {all && `, ${holder.account.name}`}
      </span>
    </Button>
  );
  return (
    <Card>
      <Stack gap={0}>
        <div class="holding-head">
          <strong>
            <Foreign text={all ? `${chain.name} · ${holder.account.name}` : chain.name} />
          </strong>
          <strong>
            <Figure bare token={token} amount={total} />
          </strong>
        </div>
        {basis && <Standing basis={basis} refreshedEvery={portfolio.refreshedEvery} />}
        <PartsLine token={token} parts={holding} />
        {locked && (
          <Text muted small>
            {locked === 'unknown' ? (
              'Some of it may be locked'
            ) : (
              <>
                <Figure token={token} amount={available - locked} /> can be sent. The rest is locked for now
              </>
            )}
          </Text>
        )}
      </Stack>
      <Inline fit="wrap">
        {available > 0n && action('Send', ArrowUp, '/send', { denom })}
        {action('Receive', ArrowDown, '/receive', {})}
        {stakes && action('Stake', Sprout, '/stake')}
      </Inline>
    </Card>
  );
}

function Origin({ holding: { chain, denom } }: { holding: Holding }): JSX.Element | null {
  const held = useChain(chain.id).data;
  const origin = held && tokenOrigin(denom, held);
  const issuer = useChain(origin?.chainId).data;
  if (!origin) return null;
  return (
    <Facts>
      {assetOf(denom, held).listed && (
        <Fact label="Issued on">
          <Foreign text={issuer?.name ?? origin.chainId} />
        </Fact>
      )}
      <Fact label="Denom" wide={origin.denom.length > 20}>
        <Text mono>
          <Foreign text={origin.denom} />
        </Text>
      </Fact>
    </Facts>
  );
}

function UnknownNotice({ holding: { chain, denom } }: { holding: Holding }): JSX.Element {
  const name = useChainSetup(chain.id).data?.origin === 'added' && (
    <Button small kind="secondary" onClick={() => navigate('/chains/tokens', { chainId: chain.id, denom })}>
      Name it
    </Button>
  );
  return (
    <Notice tone="warning" actions={name || undefined}>
      Anyone can make a token and send it to you. This is in its smallest unit.
    </Notice>
  );
}

function TokenPage({ sum, portfolio }: { sum: TokenTotal; portfolio: Portfolio }): JSX.Element {
  const { token, holdings } = sum;
  const selected = useSelectedAccount();
  const account = useShownAccounts().all ? 'all' : undefined;
  const largestFirst = holdings.toSorted((a, b) => Number(b.total - a.total));
  return (
    <>
      <Hero>
        <Inline>
          <TokenLogo token={token} size={28} />
          <h2 class="home-scope">{token.listed ? <Foreign text={token.symbol} /> : 'Unknown token'}</h2>
        </Inline>
        <Stack gap={0}>
          <Figure large exact bare={!token.listed} token={token} amount={sum.total} />
          <CoverageLine portfolio={portfolio} />
        </Stack>
        {sum.rewards > 0n && canSign(selected) && (
          <Button icon={HandCoins} onClick={() => navigate('/claim')}>
            Claim all rewards
          </Button>
        )}
      </Hero>
      <Trouble portfolio={portfolio} />
      {portfolio.prices.list?.enabled && <TokenPriceRow held={sum} list={portfolio.prices.list} />}
      {!token.listed && holdings[0] && <UnknownNotice holding={holdings[0]} />}
      {sum.total > sum.available && holdings.length > 1 && (
        <Facts>
          {PARTS.filter((part) => sum[part] > 0n).map((part) => (
            <Fact key={part} label={PART_NAMES[part]}>
              <Figure exact bare token={token} amount={sum[part]} />
            </Fact>
          ))}
        </Facts>
      )}
      <Section title="Where it is">
        {largestFirst.map((holding) => (
          <HoldingCard
            key={holding.chain.id + holding.holder.address + holding.denom}
            {...{ holding, token, portfolio }}
          />
        ))}
      </Section>
      <Button kind="secondary" icon={ReceiptText} onClick={() => navigate('/activity', { token: sum.key, account })}>
        See its activity
      </Button>
      {holdings[0] && <Origin holding={holdings[0]} />}
    </>
  );
}

export function TokenScreen({ params: { key } }: ScreenProps): JSX.Element {
  return (
    <Screen title="Token" back>
      <WithPortfolio>
        {(portfolio) => {
          const sum = portfolio.tokens.find((each) => each.key === key);
          if (sum) return <TokenPage sum={sum} portfolio={portfolio} />;
          if (portfolio.coverage.unread.some(({ problem }) => !problem)) return <SkeletonList />;
          return (
            <>
              <Trouble portfolio={portfolio} />
              <Empty icon={SearchX} tone="neutral" title="None of this token was found" />
            </>
          );
        }}
      </WithPortfolio>
    </Screen>
  );
}
