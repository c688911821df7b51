import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, formatAmount } from '../../core/chains/index.ts';
import { pack } from '../../core/proto/index.ts';
import { MsgCancelUnbondingDelegation } from '../../core/tx/messages/index.ts';
import { useAction } from '../hooks.ts';
import { startTransaction } from '../send/index.ts';
import {
  Address,
  Amount,
  errorFor,
  Fact,
  Facts,
  Foreign,
  formatDate,
  Notice,
  Sheet,
  Text,
  TextField,
} from '../ui/index.ts';
import { AMOUNT_CODES } from './amount.tsx';
import { ObstacleNotice } from './parts.tsx';
import { checkedAmount, obstacleToCancelling } from './rules.ts';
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
  const { symbol, decimals } = assetOf(amount.denom, chain);
  const [typed, setTyped] = useState<string>();
  const cancel = useAction(() => {
    const part = typed === undefined ? amount : checkedAmount(typed, amount, chain);
    const message = { delegatorAddress: address, validatorAddress: unstaking.address, amount: part, creationHeight };
    return startTransaction({
      chainId: chain.id,
      title: 'Cancel unstaking',
      messages: [pack(MsgCancelUnbondingDelegation, message)],
    });
  });
  return (
    <Sheet
      title="Unstaking"
      onClose={onClose}
      submit={obstacle ? undefined : { label: 'Cancel unstaking', ...cancel, fieldCodes: AMOUNT_CODES }}
    >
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
        {!obstacle && ' Cancelling stakes them, or a part, with the same validator again.'}
      </Text>
      {onHold && (
        <Notice tone="warning">The chain is holding these tokens back, so they may come later than that.</Notice>
      )}
      {obstacle ? (
        <ObstacleNotice obstacle={obstacle} />
      ) : (
        <TextField
          label="Amount to stake again"
          inputMode="decimal"
          end={<Foreign text={symbol} />}
          value={typed ?? formatAmount(amount.amount, decimals)}
          onInput={setTyped}
          error={errorFor(cancel.problem, AMOUNT_CODES)}
        />
      )}
    </Sheet>
  );
}
