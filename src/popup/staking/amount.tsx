import type { JSX } from 'preact';
import { assetOf, type Chain, formatAmount } from '../../core/chains/index.ts';
import type { CodePattern } from '../../core/fault.ts';
import { revealInvisible } from '../../core/text.ts';
import { useAction } from '../hooks.ts';
import { startTransaction } from '../send/index.ts';
import { Amount, Button, errorFor, Foreign, Notice, Sheet, Text, TextField } from '../ui/index.ts';
import { ObstacleNotice } from './parts.tsx';
import { type Change, checkedAmount, limitOf, maxOf, messageFor, obstacleTo } from './rules.ts';
import type { Stakes, Validator } from './types.ts';
import { unstakingTime } from './unstaking-time.ts';

const WORDS: Record<Change['kind'], { title: string; link: string; terms(wait: string): string }> = {
  stake: {
    title: 'Stake',
    link: 'With',
    terms: (wait) => `Staked tokens cannot be sent, and getting them back takes ${wait}. Max leaves a little for fees.`,
  },
  unstake: {
    title: 'Unstake',
    link: 'From',
    terms: (wait) =>
      `The tokens come back in ${wait}, and earn nothing meanwhile. To change validator with no wait, move them instead.`,
  },
  move: {
    title: 'Move stake',
    link: 'To',
    terms: (wait) => `The stake moves at once and keeps earning. For up to ${wait} it cannot be moved again.`,
  },
};

export const AMOUNT_CODES: CodePattern[] = ['amount-*'];

interface AmountProps {
  chain: Chain;
  address: string;
  stakes: Stakes;
  change: Change;
  typed: string;
  onType: (typed: string) => void;
  /** The one on screen: where the stake goes, or for an unstaking where it is. */
  validator: Validator;
  /** Why stake with it would earn nothing. */
  trouble: string | undefined;
  onClose: () => void;
}

export function AmountSheet(props: AmountProps): JSX.Element {
  const { chain, address, stakes, change, typed, onType, validator, trouble, onClose } = props;
  const { title, link, terms } = WORDS[change.kind];
  const limit = { denom: stakes.bondDenom, amount: limitOf(change, stakes) };
  const { symbol, decimals } = assetOf(limit.denom, chain);
  const review = useAction(() => {
    const message = messageFor(change, address, checkedAmount(typed, limit, chain));
    return startTransaction({ chainId: chain.id, title, messages: [message] });
  });
  const type = (text: string): void => {
    onType(text);
    review.clear();
  };

  const obstacle = obstacleTo(change, stakes);
  if (obstacle) {
    return (
      <Sheet title={title} onClose={onClose}>
        <ObstacleNotice obstacle={obstacle} />
      </Sheet>
    );
  }

  return (
    <Sheet title={title} onClose={onClose} submit={{ label: 'Review', ...review, fieldCodes: AMOUNT_CODES }}>
      <Text>
        {link}{' '}
        <strong>
          <Foreign text={validator.name} />
        </strong>
      </Text>
      <TextField
        label="Amount"
        look="large"
        inputMode="decimal"
        placeholder="0"
        autoFocus
        value={typed}
        onInput={type}
        error={errorFor(review.problem, AMOUNT_CODES)}
        aside={
          <>
            {change.kind === 'stake' ? 'Available' : 'Staked'}: <Amount brief coin={limit} chain={chain} />
          </>
        }
        end={
          <>
            <Text muted>{revealInvisible(symbol)}</Text>
            <Button small kind="secondary" onClick={() => type(formatAmount(maxOf(change, stakes, chain), decimals))}>
              Max
            </Button>
          </>
        }
      />
      {trouble && change.kind !== 'unstake' && <Notice tone="warning">{trouble}</Notice>}
      <Text muted small>
        {terms(unstakingTime(chain, stakes))}
      </Text>
    </Sheet>
  );
}
