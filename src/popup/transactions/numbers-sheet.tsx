import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { attempt } from '../../core/fault.ts';
import type { SignerCheck } from '../../core/tx/signing/check.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { Address, Notice, Sheet, Text, TextField } from '../ui/index.ts';
import { type SheetProps, wholeNumber } from './edit-sheets.tsx';
import { useRepeatWarning } from './repeat-warning.tsx';

export function NumbersSheet({ transaction, signer, onClose }: SheetProps & { signer: SignerCheck }): JSX.Element {
  const { id, chain, content, lookUp, status } = transaction;
  const { address } = signer;
  const next = lookUp.data?.sequences.find((each) => each.address === address)?.sequence;
  const isUsed = !content.unordered && next !== undefined && next > (signer.sequence ?? next);
  const offered = isUsed && status.progress?.stage !== 'succeeded' ? next : signer.sequence;
  const [accountNumber, setAccountNumber] = useState(signer.accountNumber?.toString() ?? '');
  const [sequence, setSequence] = useState(offered?.toString() ?? '');
  const typed = attempt(() => wholeNumber(sequence, 'The sequence'));
  const isNew = typed !== undefined && signer.sequence !== undefined && typed !== signer.sequence;

  const risk = useQuery('transactions.repeatsWith', isNew ? { id, address, sequence: typed } : null, {
    on: ['transactions', 'outbox'],
  });
  const repeats = risk.data ?? [];
  const warning = useRepeatWarning(repeats, chain, 'Change it all the same');

  const save = useAction(async () => {
    await call('transactions.setNumbers', {
      id,
      address,
      accountNumber: wholeNumber(accountNumber, 'The account number'),
      sequence: wholeNumber(sequence, 'The sequence'),
      ticked: warning.isClear ? repeats : [],
    });
    onClose();
  });
  const isSigned = signer.keys.some(({ verdict }) => verdict !== 'missing');
  const disabled = (isNew && risk.loading && !risk.data) || !warning.isClear;
  return (
    <Sheet title="Account number and sequence" submit={{ label: 'Save', ...save, disabled }} onClose={onClose}>
      <Address value={address} full />
      {next === undefined && (
        <Text muted>Open this transaction in a Sextant that is online, and read both under Signing details.</Text>
      )}
      <TextField
        label="Account number"
        inputMode="numeric"
        autoFocus
        value={accountNumber}
        onInput={setAccountNumber}
      />
      <TextField
        label="Sequence"
        inputMode="numeric"
        hint={`How many transactions the account has sent${next === undefined ? '' : `: ${next} so far`}.`}
        readOnly={content.unordered}
        value={sequence}
        onInput={setSequence}
      />
      {warning.notice}
      {isSigned && isNew && (
        <Notice>With another sequence, this account’s signatures are removed and must be made again.</Notice>
      )}
    </Sheet>
  );
}
