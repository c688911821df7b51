import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import { call } from '../client.ts';
import { useQuery } from '../hooks.ts';
import { Avatar, Badge, Foreign, List, Loading, ProblemNotice, Row, Stack, Switch } from '../ui/index.ts';
import { CHAINS_CHANGED } from './hooks.ts';
import { SUPPORT } from './support.ts';

export type ChainSummary = Result<'chains.list'>[number];

/** Chains, each with its switch. */
export function ChainRows({
  chains,
  onOpen,
}: {
  chains: ChainSummary[];
  onOpen?: (chainId: string) => void;
}): JSX.Element {
  const [problem, setProblem] = useState<Problem>();
  // Several switches may be on their way at once, so this is no `useAction`, which would drop a quick second tap.
  const flip = (chainId: string, enabled: boolean): Promise<void> =>
    call('chains.switch', { chainId, enabled }).then(
      () => setProblem(undefined),
      (error: unknown) => setProblem(problemOf(error)),
    );
  return (
    <Stack>
      <ProblemNotice problem={problem} />
      <List>
        {chains.map(({ id, name, symbol, enabled, unproven, support }) => (
          <Row
            key={id}
            lead={<Avatar name={name} seed={id} />}
            title={<Foreign text={name} />}
            detail={<Foreign text={[symbol, support && SUPPORT[support].mark, id].filter(Boolean).join(' · ')} />}
            value={unproven && <Badge tone="warning">Not proven</Badge>}
            onClick={onOpen && (() => onOpen(id))}
            action={<Switch label={name} checked={enabled} onChange={(on) => flip(id, on)} />}
          />
        ))}
      </List>
    </Stack>
  );
}

/** The main chains and any that the user added, one tap each. */
export function ChainPicker(): JSX.Element {
  const { data, problem } = useQuery('chains.list', {}, CHAINS_CHANGED);
  if (!data) return <Loading problem={problem} rows={8} />;
  return <ChainRows chains={data.filter(({ main, origin }) => main || origin === 'added')} />;
}
