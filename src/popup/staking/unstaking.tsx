import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { pack } from '../../core/proto/index.ts';
import { MsgCancelUnbondingDelegation } from '../../core/tx/messages/index.ts';
import { useAction } from '../hooks.ts';
import { startTransaction } from '../send/index.ts';
import {
  Address,
  Amount,
  Button,
  Fact,
  Facts,
  Foreign,
  formatDate,
  Notice,
  ProblemNotice,
  Sheet,
  Text,
} from '../ui/index.ts';
import { ObstacleNotice } from './parts.tsx';
import { obstacleToCancelling } from './rules.ts';
import type { Stakes, Unstaking } from './types.ts';

interface UnstakingProps {
  chain: Chain;
  address: string;
  stakes: Stakes;
  unstaking: Unstaking;
  onClose: () => void;
}

export function UnstakingSheet({ chain, address, stakes, unstaking, onClose }: UnstakingProps): JSX.Element {
  const { validator, creationHeight, completionTime, onHold } = unstaking;
  const amount = { denom: stakes.bondDenom, amount: unstaking.amount };
  const lost = { ...amount, amount: unstaking.initialAmount - unstaking.amount };
  const obstacle = obstacleToCancelling(unstaking, stakes);
  const cancel = useAction(() => {
    const message = { delegatorAddress: address, validatorAddress: unstaking.address, amount, creationHeight };
    return startTransaction({
      chainId: chain.id,
      title: 'Cancel unstaking',
      messages: [pack(MsgCancelUnbondingDelegation, message)],
    });
  });
  const footer = !obstacle && (
    <Button kind="secondary" busy={cancel.busy} onClick={() => cancel.run()}>
      Cancel unstaking
    </Button>
  );
  return (
    <Sheet title="Unstaking" onClose={onClose} footer={footer}>
      <Facts>
        <Fact label="Amount">
          <Amount coin={amount} chain={chain} />
        </Fact>
        {lost.amount > 0n && (
          <Fact label="Lost to a penalty">
            <Amount coin={lost} chain={chain} />
          </Fact>
        )}
        <Fact label="From">
          {validator ? <Foreign text={validator.name} /> : <Address value={unstaking.address} />}
        </Fact>
        <Fact label="Free on">{formatDate(completionTime)}</Fact>
      </Facts>
      <Text muted>
        The tokens return to your balance by themselves, and earn nothing until then.
        {!obstacle && ' Cancelling stakes them with the same validator again.'}
      </Text>
      {onHold && (
        <Notice tone="warning">The chain is holding these tokens back, so they may come later than that.</Notice>
      )}
      {obstacle && <ObstacleNotice obstacle={obstacle} />}
      <ProblemNotice problem={cancel.problem} />
    </Sheet>
  );
}
