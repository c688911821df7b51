import type { JSX } from 'preact';
import type { ViewValue } from '../proof/index.ts';
import { Badge, RelativeTime, type Tone } from '../ui/index.ts';

export type Listed = ViewValue<'governance.past'>['items'][number];

const STAGES: Record<Listed['stage'], { label: string; tone: Tone; until: string }> = {
  voting: { label: 'Voting', tone: 'accent', until: 'Voting ends' },
  deposit: { label: 'Needs deposits', tone: 'neutral', until: 'Deposits close' },
  passed: { label: 'Passed', tone: 'good', until: 'Ended' },
  rejected: { label: 'Rejected', tone: 'danger', until: 'Ended' },
  failed: { label: 'Passed, but failed to run', tone: 'warning', until: 'Ended' },
  vetoed: { label: 'Vetoed', tone: 'danger', until: 'Ended' },
  unknown: { label: 'Unknown stage', tone: 'neutral', until: 'Ends' },
};

export const StageBadge = ({ stage }: Pick<Listed, 'stage'>): JSX.Element => (
  <Badge tone={STAGES[stage].tone}>{STAGES[stage].label}</Badge>
);

export function Deadline({ stage, endsAt }: Pick<Listed, 'stage' | 'endsAt'>): JSX.Element | null {
  if (endsAt === undefined) return null;
  return (
    <>
      {STAGES[stage].until} <RelativeTime time={endsAt} />
    </>
  );
}

export const titleOf = ({ id, title }: Pick<Listed, 'id' | 'title'>): string => title || `Proposal ${id}`;
