import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { setAllAccounts } from '../keyring/all-accounts.tsx';
import { refreshStatus } from '../keyring/status.ts';
import { goHome } from '../router.ts';
import {
  Button,
  counted,
  Disclosure,
  Empty,
  Foreign,
  List,
  Meter,
  ProblemNotice,
  Row,
  Screen,
  Section,
  Stack,
  Text,
  toast,
} from '../ui/index.ts';
import { FindRow } from './find-row.tsx';

type Report = Result<'discovery.report'>;

function Progress({ report: { searching, total, left, failed } }: { report: Report }): JSX.Element {
  const goOn = useAction(() => call('discovery.start', {}));
  const done = total - left - failed.length;
  return (
    <Stack gap={2}>
      <div role="status">
        <Text muted>
          {searching ? 'Looking. ' : left > 0 && 'Stopped. '}
          {done === total ? `Looked on ${counted(total, 'chain')}.` : `Looked on ${done} of ${total} chains.`}
        </Text>
      </div>
      {searching && <Meter part={BigInt(total - left)} whole={BigInt(total)} />}
      {failed.length > 0 && (
        <Disclosure title={`${counted(failed.length, 'chain')} could not be read, and may hold more`}>
          <List>
            {failed.map(({ id, name, failure }) => (
              <Row key={id} title={<Foreign text={name} />} detail={<Foreign text={failure} />} />
            ))}
          </List>
        </Disclosure>
      )}
      <ProblemNotice problem={goOn.problem} />
      {!searching && done < total && (
        <Button small kind="secondary" busy={goOn.busy} onClick={() => goOn.run()}>
          {left > 0 ? 'Go on' : 'Try those again'}
        </Button>
      )}
    </Stack>
  );
}

export function Results({ title, report }: { title: string; report: Report }): JSX.Element {
  const { searching, chains } = report;
  const [declined, setDeclined] = useState<string[]>([]);
  const chosen = chains.flatMap(({ id, finds }) =>
    finds
      .filter(({ isNew, address }) => isNew && !declined.includes(`${id} ${address}`))
      .map(({ address }) => ({ chainId: id, address })),
  );
  const stop = useAction(() => call('discovery.stop'));
  const clear = useAction(() => call('discovery.accept', { chosen: [] }));
  const accept = useAction(async () => {
    await call('discovery.accept', { chosen });
    await refreshStatus();
    if (chosen.length > 0) setAllAccounts(true);
    goHome();
    if (chosen.length > 0) toast('Added to your wallet');
  });
  const beside = (
    <Button kind="secondary" busy={stop.busy || clear.busy} onClick={() => (searching ? stop : clear).run()}>
      {searching ? 'Stop' : 'Start over'}
    </Button>
  );
  const label = chosen.length > 0 || searching ? 'Add to wallet' : 'Done';
  return (
    <Screen title={title} back submit={{ label, ...accept, disabled: searching, beside }}>
      <Progress report={report} />
      <ProblemNotice problem={stop.problem ?? clear.problem} />
      {chains.map((chain) => (
        <Section key={chain.id} title={<Foreign text={chain.name} />}>
          <List>
            {chain.finds.map((find) => {
              const key = `${chain.id} ${find.address}`;
              const choose = (on: boolean): void =>
                setDeclined(on ? declined.filter((each) => each !== key) : [...declined, key]);
              return <FindRow key={key} chain={chain} find={find} chosen={!declined.includes(key)} onChoose={choose} />;
            })}
          </List>
        </Section>
      ))}
      {!searching && chains.length === 0 && (
        <Empty
          icon={SearchX}
          tone="neutral"
          title="Nothing found"
          text="If your other wallet had a passphrase or a path of its own, import the phrase again with it."
        />
      )}
    </Screen>
  );
}
