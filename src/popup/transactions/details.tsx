import { Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { SignMode } from '../../core/proto/cosmos/tx.ts';
import type { SignerCheck } from '../../core/tx/signing/check.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { ProofLine } from '../proof/index.ts';
import { Address, Button, Checkbox, Disclosure, List, ProblemNotice, Row, Select } from '../ui/index.ts';
import type { Transaction } from './use-transaction.ts';

const MODES: Record<SignMode, string> = {
  direct: 'Direct',
  amino: 'Amino JSON: signers in any order',
  'direct-aux': 'Direct-aux: the payer may change the fee',
};

interface DetailsProps {
  transaction: Transaction;
  /** Those in which the next signature can be made. */
  modes: SignMode[];
  mode: SignMode | undefined;
  onMode: (mode: SignMode) => void;
  onNumbers: (signer: SignerCheck) => void;
  onRemove: () => void;
}

export function Details({ transaction, modes, mode, onMode, onNumbers, onRemove }: DetailsProps): JSX.Element {
  const { id, checks, offline, enabled, lookUp, chain } = transaction;
  const setOffline = useAction((on: boolean) => call('transactions.setOffline', { id, offline: on }));
  return (
    <Disclosure title="Signing details">
      <List>
        {checks.map((signer) => (
          <Row
            key={signer.address}
            title={`Account number ${signer.accountNumber ?? 'unknown'}, sequence ${signer.sequence ?? 'unknown'}`}
            detail={<Address value={signer.address} />}
            onClick={() => onNumbers(signer)}
          />
        ))}
      </List>
      <ProofLine view={{ chainId: chain.id, basis: lookUp.data?.basis }} />
      {mode && modes.length > 1 && (
        <Select
          label="Sign mode"
          value={mode}
          options={modes.map((value) => ({ value, label: MODES[value] }))}
          onChange={onMode}
        />
      )}
      <Checkbox checked={offline} disabled={!enabled} onChange={setOffline.run}>
        Work offline: ask no node about it{!enabled && ' (its chain is switched off)'}
      </Checkbox>
      <ProblemNotice problem={setOffline.problem} />
      <Button kind="danger" small icon={Trash2} onClick={onRemove}>
        Remove from Sextant
      </Button>
    </Disclosure>
  );
}
