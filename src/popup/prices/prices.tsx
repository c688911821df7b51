import { ChartLine } from 'lucide-preact';
import type { JSX } from 'preact';
import { formatPrice } from '../../core/prices/value.ts';
import { standingOf } from '../../core/standing.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { ProofLine, ViewNotice } from '../proof/index.ts';
import { goBack } from '../router.ts';
import {
  Avatar,
  Button,
  Empty,
  Foreign,
  List,
  Notice,
  ProblemNotice,
  Row,
  Screen,
  Section,
  SkeletonList,
  Text,
} from '../ui/index.ts';
import { PriceNote } from './price-note.tsx';
import { type PriceList, type Prices, usePrices } from './use-prices.ts';

const SOURCE_NAMES = { band: 'Band', dydx: 'dYdX' };

function Consent({ sources }: Pick<PriceList, 'sources'>): JSX.Element {
  const chains = [...new Map(sources.map((source) => [source.chainId, source.name]))];
  return (
    <>
      <Empty
        icon={ChartLine}
        title="See your net worth"
        text="Sextant proves prices from chains whose validators agree on them. There is no price server."
      />
      <Section title="Sextant will contact the nodes of">
        <List>
          {chains.map(([chainId, name]) => (
            <Row key={chainId} lead={<Avatar name={name} seed={chainId} />} title={<Foreign text={name} />} />
          ))}
        </List>
      </Section>
      <Text muted small>
        They see your IP address. Every price is asked for, so this tells them neither your accounts nor your tokens.
      </Text>
    </>
  );
}

function SourcesAndPrices({ list, loading, refresh }: Prices & { list: PriceList }): JSX.Element {
  const views = list.sources.map(({ basis, problem, ...source }) => ({
    ...source,
    basis,
    problem,
    value: undefined,
    loading,
    refresh,
  }));
  const failed = new Map(views.filter(({ problem }) => problem).map((view) => [view.chainId, view]));
  return (
    <>
      <Section
        title="Sources"
        aside={
          <Button small kind="quiet" busy={loading} onClick={refresh}>
            Refresh
          </Button>
        }
      >
        <List>
          {views.map((view) => (
            <Row key={view.layout} title={SOURCE_NAMES[view.layout]} action={<ProofLine view={view} />} />
          ))}
        </List>
        {[...failed].map(([chainId, view]) => (
          <ViewNotice key={chainId} view={view} />
        ))}
        {views.some(({ basis }) => basis && standingOf(basis) !== 'proven') && (
          <Notice tone="warning">A source that is not proven gives no price.</Notice>
        )}
      </Section>
      <Section title="Prices in US dollars">
        {loading && views.every(({ basis }) => !basis) ? (
          <SkeletonList />
        ) : (
          <List>
            {Object.entries(list.prices).map(([key, price]) => (
              <Row
                key={key}
                title={`${price.ticker} ${price.why ? 'is not counted' : formatPrice(price.usd)}`}
                detail={<PriceNote price={price} />}
              />
            ))}
          </List>
        )}
        <Text muted small>
          Each also holds for that token on other chains, where it came over IBC. Any other token is listed on Home, and
          not counted. A price never changes what you sign.
        </Text>
      </Section>
    </>
  );
}

export function PricesScreen(): JSX.Element {
  const { list, ...query } = usePrices();
  const toggle = useAction(async (enabled: boolean) => {
    await call('prices.switch', { enabled });
    goBack();
  });
  const footer = list && (
    <>
      <ProblemNotice problem={toggle.problem} />
      <Button
        kind={list.enabled ? 'secondary' : 'primary'}
        busy={toggle.busy}
        onClick={() => toggle.run(!list.enabled)}
      >
        {list.enabled ? 'Turn off prices' : 'Turn on prices'}
      </Button>
    </>
  );
  return (
    <Screen title="Prices" back footer={footer}>
      {!list && <SkeletonList />}
      {list && (list.enabled ? <SourcesAndPrices list={list} {...query} /> : <Consent sources={list.sources} />)}
    </Screen>
  );
}
