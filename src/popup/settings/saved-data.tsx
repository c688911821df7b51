import { Archive, CircleCheck, Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import {
  Avatar,
  Button,
  Card,
  Checkbox,
  Empty,
  Foreign,
  formatDate,
  IconButton,
  List,
  Loading,
  ProblemNotice,
  Row,
  Screen,
  Section,
  Stack,
  saveFile,
  Text,
  toast,
} from '../ui/index.ts';
import { SET_ASIDE } from './record-notices.tsx';

type Unreadable = Result<'records.unreadable'>[number];

function keptOf(salvaged: number | undefined): string {
  if (salvaged === undefined) return 'It is damaged.';
  if (salvaged === 0) return 'It is damaged, and no entry can be read.';
  return `It is damaged. ${salvaged === 1 ? 'One entry can still be read, and stays' : `${salvaged} entries can still be read, and stay`}.`;
}

function Repair({ record: { name, id, title, salvaged, loss, consent } }: { record: Unreadable }): JSX.Element {
  const [ticked, setTicked] = useState(false);
  const repair = useAction(async () => {
    await call('records.repair', { name, id, consent: ticked });
    // This card is about to go, and the keyboard's place with it.
    document.querySelector('h1')?.focus();
    toast(`“${title}” repaired`);
  });
  return (
    <>
      <Text>
        {keptOf(salvaged)} {loss}
      </Text>
      {consent && (
        <Checkbox checked={ticked} onChange={setTicked}>
          {consent}
        </Checkbox>
      )}
      <ProblemNotice problem={repair.problem} />
      <Button kind="secondary" busy={repair.busy} disabled={!!consent && !ticked} onClick={() => repair.run()}>
        Set aside and start afresh<span class="visually-hidden">: {title}</span>
      </Button>
    </>
  );
}

function UnreadableCard({ record }: { record: Unreadable }): JSX.Element {
  return (
    <Section title={record.title}>
      <Card>
        <Stack>
          {record.id && (
            <Text muted small mono>
              <Foreign text={record.id} />
            </Text>
          )}
          {record.state === 'damaged' ? (
            <Repair record={record} />
          ) : (
            <Text>A newer Sextant saved it. It is not damaged, and is left as it is: update Sextant to use it.</Text>
          )}
        </Stack>
      </Card>
    </Section>
  );
}

function SetAsideCopies(): JSX.Element | null {
  const { data } = useQuery('records.setAside', {}, SET_ASIDE);
  const save = useAction(async (key: string) =>
    saveFile(`sextant-${key.replace(/[^\w-]+/g, '-')}.json`, await call('records.copy', { key })),
  );
  if (!data?.length) return null;
  return (
    <Section title="Set aside">
      <ProblemNotice problem={save.problem} />
      <List>
        {data.map(({ key, title, at }) => (
          <Row
            key={key}
            lead={<Avatar icon={Archive} />}
            title={title}
            detail={formatDate(BigInt(at) * 1_000_000n)}
            action={<IconButton icon={Download} label={`Save a copy of ${title}`} onClick={() => save.run(key)} />}
          />
        ))}
      </List>
    </Section>
  );
}

export function SavedData(): JSX.Element {
  const { data, problem } = useQuery('records.unreadable', {}, SET_ASIDE);
  return (
    <Screen title="Saved data" back>
      {!data && <Loading problem={problem} />}
      {data?.length === 0 && <Empty icon={CircleCheck} tone="good" title="Nothing to repair here" />}
      {!!data?.length && (
        <Text muted>Your keys and tokens are not affected. What you set aside is kept, not deleted.</Text>
      )}
      {data?.map((record) => (
        <UnreadableCard key={`${record.name}/${record.id}`} record={record} />
      ))}
      <SetAsideCopies />
    </Screen>
  );
}
