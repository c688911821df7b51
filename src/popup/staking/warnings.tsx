import type { JSX } from 'preact';
import { pack } from '../../core/proto/index.ts';
import { MsgSetWithdrawAddress } from '../../core/tx/messages/index.ts';
import { useAction } from '../hooks.ts';
import { startTransaction } from '../send/index.ts';
import { Address, Button, Foreign, Notice, ProblemNotice } from '../ui/index.ts';
import { formatRate, openValidator } from './parts.tsx';
import type { Rewards, Stakes } from './types.ts';

/** More than this many would push the list itself off the screen. Each row has its badge all the same. */
const MAX_SHOWN = 3;

interface WarningsProps {
  chainId: string;
  address: string;
  stakes: Stakes;
  rewards: Rewards | undefined;
}

function PaidElsewhere({
  chainId,
  address,
  paidTo,
}: {
  chainId: string;
  address: string;
  paidTo: string;
}): JSX.Element {
  const message = pack(MsgSetWithdrawAddress, { delegatorAddress: address, withdrawAddress: address });
  const reclaim = useAction(() => startTransaction({ chainId, title: 'Change where rewards go', messages: [message] }));
  const action = (
    <Button small kind="secondary" busy={reclaim.busy} onClick={() => reclaim.run()}>
      Pay them to this account
    </Button>
  );
  return (
    <>
      <Notice tone="warning" title="Your rewards go to another address" actions={action}>
        If you did not choose this, someone else is collecting them.
        <div>
          <Address value={paidTo} full />
        </div>
      </Notice>
      <ProblemNotice problem={reclaim.problem} />
    </>
  );
}

export function Warnings({ chainId, address, stakes, rewards }: WarningsProps): JSX.Element {
  const troubled = stakes.delegations
    .map(({ validator }) => ({
      validator,
      lost: rewards?.earned.find((each) => each.validator === validator.address)?.lost ?? 0n,
    }))
    .filter(({ validator, lost }) => validator.standing !== 'active' || lost > 0n);
  return (
    <>
      {rewards?.paidTo && <PaidElsewhere chainId={chainId} address={address} paidTo={rewards.paidTo} />}
      {troubled.slice(0, MAX_SHOWN).map(({ validator, lost }) => (
        <Notice
          key={validator.address}
          tone="warning"
          title={
            <>
              <Foreign text={validator.name} />{' '}
              {validator.standing === 'active' ? 'was slashed' : `is ${validator.standing}`}
            </>
          }
          actions={
            <Button small kind="secondary" onClick={() => openValidator(chainId, validator.address)}>
              See your options
            </Button>
          }
        >
          {lost > 0n && `The chain took ${formatRate(lost)} of your stake as a penalty. `}
          {validator.standing !== 'active' && 'It is not signing blocks, so your stake with it earns nothing now.'}
        </Notice>
      ))}
      {troubled.length > MAX_SHOWN && (
        <Notice tone="warning">
          {troubled.length - MAX_SHOWN} more of your validators need a look. They are marked below.
        </Notice>
      )}
    </>
  );
}
