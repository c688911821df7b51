import type { JSX } from 'preact';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import type { Plan } from '../../core/ibc/plan.ts';
import type { Query } from '../hooks.ts';
import { Checkbox, Fact, Facts, Foreign, Notice, ProblemNotice, RetryButton, Spinner, Text } from '../ui/index.ts';

/** Whether the user has to agree before tokens go this way. */
export const needsConsent = ({ trust, course }: Plan): boolean =>
  course === 'detour' || (trust === 'checked' && course !== 'returns');

interface RouteCardProps {
  plan: Query<Plan>;
  to: Chain;
  agreed: boolean;
  onAgree(agreed: boolean): void;
}

/** The way that a token will take and what it will be on arrival, or why it cannot go. */
export function RouteCard({ plan, to, agreed, onAgree }: RouteCardProps): JSX.Element {
  if (plan.problem) {
    const retry = <RetryButton busy={plan.loading} onClick={plan.refresh} />;
    return <ProblemNotice problem={plan.problem} title="This cannot be sent" actions={retry} />;
  }
  if (!plan.data) {
    return (
      <div role="status">
        <Text muted small>
          <Spinner size={13} /> Checking the route to <Foreign text={to.name} />…
        </Text>
      </div>
    );
  }

  const { channel, trust, course, farDenom } = plan.data;
  const arrival = assetOf(farDenom, to);
  return (
    <>
      <Facts>
        <Fact label="Arrives as">{arrival.listed ? <Foreign text={arrival.symbol} /> : 'A token with no name'}</Fact>
        <Fact label="Route">
          {trust === 'pinned' ? 'The usual one' : 'Checked by Sextant'} <Text muted>({channel})</Text>
        </Fact>
      </Facts>
      {needsConsent(plan.data) && (
        <Notice
          tone="warning"
          title={`Others on ${to.name} may not accept it`}
          actions={
            <Checkbox checked={agreed} onChange={onAgree}>
              Send it this way
            </Checkbox>
          }
        >
          {course === 'detour'
            ? 'This token came from another chain. It arrives as a different token than if it were sent from there.'
            : `This route really leads to ${to.name}, but is not a well-known one. Tokens that arrive by different routes count as different tokens.`}
        </Notice>
      )}
    </>
  );
}
