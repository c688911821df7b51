import type { JSX } from 'preact';
import { useQuery } from '../hooks.ts';
import { Foreign, Notice, ProblemNotice, Spinner, Text } from '../ui/index.ts';

const PROVEN_UNSAFE = ['ibc-impostor', 'ibc-frozen', 'ibc-expired', 'ibc-closed', 'ibc-no-channel', 'ibc-other-chain'];

/** Where a transfer's channel really leads, for the review of one that a site or a file asks for. */
export function ChannelNotice({ chainId, channel }: { chainId: string; channel: string }): JSX.Element {
  const { data, problem } = useQuery('ibc.channel', { chainId, channel });
  if (problem && PROVEN_UNSAFE.includes(problem.code)) {
    return <ProblemNotice problem={problem} title="Do not send over this channel" />;
  }
  if (problem) return <ProblemNotice tone="warning" problem={problem} title="Where this goes could not be checked" />;
  if (!data) {
    return (
      <Text muted small>
        <Spinner size={13} /> Checking where <Foreign text={channel} /> leads…
      </Text>
    );
  }
  return (
    <Notice tone={data.trust === 'pinned' ? 'neutral' : 'warning'}>
      {channel} leads to {data.toName}
      {data.trust === 'pinned' ? '.' : ', but is not the channel that Sextant knows for it.'}
    </Notice>
  );
}
