import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEC_ONE } from '../../core/proto/index.ts';
import { useAction } from '../hooks.ts';
import { useView } from '../proof/index.ts';
import { startTransaction } from '../send/index.ts';
import { Button, List, Notice, ProblemNotice, Row, Sheet, Text, TextField } from '../ui/index.ts';
import { type Ballot, choicesOn, parseSplit, type Version, voteMessage } from './ballot.ts';

interface VoteSheetProps {
  chainId: string;
  version: Version;
  proposalId: bigint;
  voter: string;
  title: string;
  onClose: () => void;
}

export function VoteSheet({ chainId, version, proposalId, voter, title, onClose }: VoteSheetProps): JSX.Element {
  const [split, setSplit] = useState<Record<number, string>>();
  const vote = useAction((ballot: () => Ballot) => {
    const messages = [voteMessage(version, { proposalId, voter }, ballot())];
    return startTransaction({
      chainId,
      title: 'Vote',
      about: `Its author calls it “${title.slice(0, 200)}”`,
      messages,
    });
  });
  const stakes = useView('staking.stakes', { chainId, address: voter }).value;
  const choices = choicesOn(chainId);
  if (split) {
    return (
      <Sheet
        title="Split your vote"
        onClose={onClose}
        submit={{ label: 'Review', ...vote, run: () => vote.run(() => parseSplit(split)) }}
      >
        {choices.map(({ option, label }, at) => (
          <TextField
            key={option}
            autoFocus={at === 0}
            label={label}
            inputMode="decimal"
            placeholder="0"
            end="%"
            value={split[option] ?? ''}
            onInput={(share) => setSplit({ ...split, [option]: share })}
          />
        ))}
      </Sheet>
    );
  }
  return (
    <Sheet title="Your vote" onClose={onClose}>
      <Text muted>
        It counts with all that you have staked, in place of your validators’ votes. You can change it until voting
        ends.
      </Text>
      {stakes?.delegations.length === 0 && (
        <Notice tone="warning" title="You have nothing staked">
          The vote costs a fee, and counts for nothing unless you stake before voting ends. Some chains refuse it.
        </Notice>
      )}
      <ProblemNotice problem={vote.problem} />
      <List>
        {choices.map(({ option, label, meaning }) => (
          <Row
            key={option}
            title={label}
            detail={meaning}
            onClick={() => vote.run(() => [{ option, weight: DEC_ONE }])}
          />
        ))}
      </List>
      <Button kind="quiet" onClick={() => setSplit({})}>
        Split my vote
      </Button>
    </Sheet>
  );
}
