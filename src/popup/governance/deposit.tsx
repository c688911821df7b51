import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, formatCoin, parseAmount } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import { useAction } from '../hooks.ts';
import { startTransaction } from '../send/index.ts';
import { Sheet, TextField } from '../ui/index.ts';
import { depositMessage, type Version } from './ballot.ts';

/** A field for a deposit in the token of `needed`, and the way to read it. */
export function useDeposit(chain: Chain, needed: Coin, autoFocus?: boolean): { field: JSX.Element; read(): Coin[] } {
  const [typed, setTyped] = useState('');
  const { symbol, decimals } = assetOf(needed.denom, chain);
  const start = needed.amount > 0n ? `It needs ${formatCoin(needed, chain)} to go to a vote. ` : '';
  const hint = `${start}A deposit comes back afterwards, unless the chain burns it, as it may after a veto.`;
  return {
    field: (
      <TextField
        label="Deposit"
        autoFocus={autoFocus}
        inputMode="decimal"
        placeholder="0"
        end={symbol}
        hint={hint}
        value={typed}
        onInput={setTyped}
      />
    ),
    read: () => [{ denom: needed.denom, amount: parseAmount(typed, decimals) }].filter(({ amount }) => amount > 0n),
  };
}

interface DepositSheetProps {
  chain: Chain;
  version: Version;
  proposalId: bigint;
  depositor: string;
  needed: Coin;
  onClose: () => void;
}

export function DepositSheet({
  chain,
  version,
  proposalId,
  depositor,
  needed,
  onClose,
}: DepositSheetProps): JSX.Element {
  const deposit = useDeposit(chain, needed, true);
  const start = useAction(() =>
    startTransaction({
      chainId: chain.id,
      title: 'Deposit',
      messages: [depositMessage(version, { proposalId, depositor, amount: deposit.read() })],
    }),
  );

  return (
    <Sheet title="Back this proposal" onClose={onClose} submit={{ label: 'Review', ...start }}>
      {deposit.field}
    </Sheet>
  );
}
