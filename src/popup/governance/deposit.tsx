import type { JSX } from 'preact';
import { assetOf, type Chain, formatCoin } from '../../core/chains/index.ts';
import { type CodePattern, Fault, type Problem } from '../../core/fault.ts';
import type { Coin } from '../../core/proto/index.ts';
import { useAction } from '../hooks.ts';
import { useKept } from '../kept.ts';
import { startTransaction } from '../send/index.ts';
import { errorFor, Sheet, TextField } from '../ui/index.ts';
import { checkedDeposit, type DepositTerms, depositMessage, type Version } from './ballot.ts';

export const DEPOSIT_CODES: CodePattern[] = ['amount-*'];

interface Deposit {
  field(problem: Problem | undefined, autoFocus?: boolean): JSX.Element;
  read(): Coin[];
}

/** A field for a deposit in the token of `needed`, and the way to read it. */
export function useDeposit(chain: Chain, needed: Coin, terms: DepositTerms): Deposit {
  const [typed = '', setTyped] = useKept<string>('deposit');
  const start = needed.amount > 0n ? `It needs ${formatCoin(needed, chain)} to go to a vote. ` : '';
  const hint = `${start}A deposit comes back afterwards, unless the chain burns it, as it may after a veto.`;
  return {
    field: (problem, autoFocus) => (
      <TextField
        label="Deposit"
        autoFocus={autoFocus}
        inputMode="decimal"
        placeholder="0"
        end={assetOf(needed.denom, chain).symbol}
        hint={hint}
        error={errorFor(problem, DEPOSIT_CODES)}
        value={typed}
        onInput={setTyped}
      />
    ),
    read: () => checkedDeposit(typed, terms, chain),
  };
}

interface DepositSheetProps {
  chain: Chain;
  version: Version;
  proposalId: bigint;
  depositor: string;
  needed: Coin;
  terms: DepositTerms;
  onClose: () => void;
}

export function DepositSheet(props: DepositSheetProps): JSX.Element {
  const { chain, version, proposalId, depositor, needed, terms, onClose } = props;
  const deposit = useDeposit(chain, needed, terms);
  const start = useAction(() => {
    const amount = deposit.read();
    if (amount.length === 0) throw new Fault('amount-zero', 'Enter an amount above zero.');
    const messages = [depositMessage(version, { proposalId, depositor, amount })];
    return startTransaction({ chainId: chain.id, title: 'Deposit', messages });
  });

  return (
    <Sheet
      title="Back this proposal"
      onClose={onClose}
      submit={{ label: 'Review', ...start, fieldCodes: DEPOSIT_CODES }}
    >
      {deposit.field(start.problem, true)}
    </Sheet>
  );
}
