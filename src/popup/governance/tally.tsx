import { ShieldOff } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { useQuery } from '../hooks.ts';
import {
  Badge,
  Card,
  formatShare,
  Inline,
  Meter,
  ProblemNotice,
  Section,
  SkeletonList,
  Stack,
  Text,
} from '../ui/index.ts';
import { CHOICES, type Version } from './ballot.ts';
import { votedIn } from './outcome.ts';

/** A node counts every vote again for each answer. */
const TALLY_REFRESH_MS = 30_000;

export function Tally({ tally }: { tally: Result<'governance.unprovenTally'> }): JSX.Element {
  const total = votedIn(tally);
  return (
    <Card>
      {total === 0n && <Text muted>No stake has voted.</Text>}
      {total > 0n &&
        CHOICES.map(({ label, count, tone }) => (
          <Stack key={count} gap={1}>
            <Inline fit="spread">
              <span>{label}</span> <strong>{formatShare(tally[count], total)}</strong>
            </Inline>
            <Meter part={tally[count]} whole={total} tone={tone} />
          </Stack>
        ))}
    </Card>
  );
}

interface LiveTallyProps {
  chainId: string;
  id: bigint;
  version: Version;
  /** All stake that can vote. */
  bonded: bigint | undefined;
}

export function LiveTally({ bonded, ...proposal }: LiveTallyProps): JSX.Element {
  const { data, problem } = useQuery('governance.unprovenTally', proposal, { everyMs: TALLY_REFRESH_MS });
  const mark = (
    <Badge tone="warning" icon={ShieldOff}>
      Not proven
    </Badge>
  );
  return (
    <Section title="Votes so far" aside={mark}>
      <ProblemNotice problem={problem} tone="neutral" />
      {data ? <Tally tally={data} /> : !problem && <SkeletonList rows={1} />}
      {data && !!bonded && <Text>Turnout so far: {formatShare(votedIn(data), bonded)} of all stake</Text>}
      <Text muted small>
        A running count is one node’s word. The chain records only the final one.
      </Text>
    </Section>
  );
}
