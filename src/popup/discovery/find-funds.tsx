import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Checkbox, counted, Loading, Notice, Screen, Stack, Text } from '../ui/index.ts';
import { Results } from './results.tsx';

const TITLE = 'Find my funds';

export function Consent(): JSX.Element {
  const { data, problem } = useQuery('discovery.scopes', {}, { on: ['chains'] });
  const [wanted, setWanted] = useState({ mine: true, others: true });
  const chainIds = (['mine', 'others'] as const).flatMap((scope) => (data && wanted[scope] ? data[scope] : []));
  const start = useAction(() =>
    call('discovery.start', { chainIds }).then(() => navigate('/find', {}, { replace: true })),
  );
  const label = chainIds.length ? `Look on ${counted(chainIds.length, 'chain')}` : 'Look';
  return (
    <Screen title={TITLE} back submit={{ label, ...start, disabled: chainIds.length === 0 }}>
      <Text muted>
        Sextant looks for tokens and stakes in your accounts, in further accounts of each phrase, and at the addresses
        that other wallets make from it. You choose what to add.
      </Text>
      {data ? (
        <Stack>
          {data.mine.length > 0 && (
            <Checkbox checked={wanted.mine} onChange={(mine) => setWanted({ ...wanted, mine })}>
              On my {counted(data.mine.length, 'chain')}
            </Checkbox>
          )}
          <Checkbox checked={wanted.others} onChange={(others) => setWanted({ ...wanted, others })}>
            On {counted(data.others.length, data.mine.length ? 'other built-in chain' : 'built-in chain')}, which can
            take some minutes
          </Checkbox>
        </Stack>
      ) : (
        <Loading problem={problem} />
      )}
      <Notice tone="warning" title="Their nodes will learn your addresses">
        They also see your IP address, and can tell that the addresses belong together.
      </Notice>
    </Screen>
  );
}

export function FindFunds(): JSX.Element {
  const { data, problem } = useQuery('discovery.report', {}, { on: ['discovery'] });
  if (data && data.total > 0) return <Results title={TITLE} report={data} />;
  if (data) return <Consent />;
  return (
    <Screen title={TITLE} back>
      <Loading problem={problem} />
    </Screen>
  );
}
