import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fromUtf8 } from '../../core/bytes.ts';
import { assetOf } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { feeFor } from '../../core/tx/fees.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import { Select, Sheet, Text, TextField, toast } from '../ui/index.ts';
import { FileInput } from './file-input.tsx';
import type { Transaction } from './use-transaction.ts';

/** Enough for a few plain messages with a second signer. The payer can raise it. */
const USUAL_GAS = '300000';

export interface SheetProps {
  transaction: Transaction;
  onClose: () => void;
}

/** The command line prints these numbers in quotes, and people copy them so. */
export function wholeNumber(typed: string, what: string): bigint {
  const [, digits] = /^"?(\d{1,20})"?$/.exec(typed.replace(/[\s,]/g, '')) ?? [];
  if (digits && BigInt(digits) < 2n ** 64n) return BigInt(digits);
  throw new Fault('bad-number', `${what} is a whole number, such as 12.`);
}

export function AddSignatureSheet({ transaction, onClose }: SheetProps): JSX.Element {
  const [text, setText] = useState('');
  const add = useAction(async (read: () => Uint8Array | Promise<Uint8Array>) => {
    await call('transactions.combine', { id: transaction.id, file: await read() });
    toast('Signature checked and added');
    onClose();
  });
  return (
    <Sheet
      title="Add a signature"
      submit={{ label: 'Add', ...add, run: () => add.run(() => fromUtf8(text)) }}
      onClose={onClose}
    >
      <FileInput
        text={text}
        hint="A signature, or a signed copy of this transaction."
        onText={setText}
        onFile={add.run}
      />
    </Sheet>
  );
}

export function FeeSheet({ transaction, onClose }: SheetProps): JSX.Element {
  const { id, chain, accounts, content, checks } = transaction;
  const hasSigned = (address: string): boolean =>
    checks.some((signer) => signer.address === address && signer.complete);
  const payers = accounts.filter(({ address }) => !hasSigned(address));
  const usual = payers.find(({ address }) => address === content.fee?.payer) ?? payers[0];
  const [payer, setPayer] = useState(usual?.address ?? '');
  const [denom, setDenom] = useState(chain.feeTokens[0]?.denom ?? '');
  const [gas, setGas] = useState(content.fee?.gasLimit ? content.fee.gasLimit.toString() : USUAL_GAS);
  const save = useAction(async () => {
    const gasLimit = wholeNumber(gas, 'The gas limit');
    const price = chain.feeTokens.find((token) => token.denom === denom)?.average ?? '0';
    const amount = feeFor(gasLimit, { denom, price })[0]?.amount ?? 0n;
    await call('transactions.setFee', { id, denom, amount, gasLimit, payer });
    onClose();
  });
  const tokens = chain.feeTokens.map((token) => ({ value: token.denom, label: assetOf(token.denom, chain).symbol }));
  return (
    <Sheet title="Pay the fee" submit={{ label: 'Set the fee', ...save }} onClose={onClose}>
      <Select
        label="Paid by"
        value={payer}
        options={payers.map(({ address, name }) => ({ value: address, label: name }))}
        onChange={setPayer}
      />
      <Select label="Pay the fee in" value={denom} options={tokens} onChange={setDenom} />
      <TextField
        label="Gas limit"
        inputMode="numeric"
        hint="The fee is this much gas at the chain’s usual price."
        value={gas}
        onInput={setGas}
      />
    </Sheet>
  );
}

export function RemoveSheet({ transaction, onClose }: SheetProps): JSX.Element {
  const remove = useAction(async () => {
    await call('transactions.remove', { id: transaction.id });
    navigate('/transactions', {}, { replace: true });
  });
  return (
    <Sheet title="Remove this transaction?" submit={{ label: 'Remove', ...remove, danger: true }} onClose={onClose}>
      <Text>
        Its signatures go with it. This cancels nothing: a signed copy elsewhere can still be sent, until it expires or
        the account sends another transaction.
      </Text>
    </Sheet>
  );
}
