import type { JSX } from 'preact';
import type { SignerCheck } from '../../core/tx/signing/check.ts';
import { Button, Notice, ProblemNotice } from '../ui/index.ts';
import { Outcome } from './outcome.tsx';
import { nameOf } from './signers.tsx';
import type { Transaction } from './use-transaction.ts';

interface NextStepProps {
  transaction: Transaction;
  /** The signer whose signature this wallet would make next. */
  signer: SignerCheck | undefined;
  onNumbers: (signer: SignerCheck) => void;
  onFee: () => void;
}

export const lacksFee = ({ content }: Transaction): boolean => !content.fee?.gasLimit;

function NumbersNeeded({
  transaction,
  signer,
  onNumbers,
}: NextStepProps & { signer: SignerCheck }): JSX.Element | null {
  const { offline, lookUp } = transaction;
  const enter = (
    <Button kind="secondary" small onClick={() => onNumbers(signer)}>
      Enter the numbers
    </Button>
  );
  if (offline) {
    return (
      <Notice tone="warning" title="Two numbers are needed to sign" actions={enter}>
        The file has neither the account’s number nor its sequence (how many transactions it has sent), and offline they
        cannot be looked up.
      </Notice>
    );
  }
  if (lookUp.problem) {
    return (
      <ProblemNotice
        tone="warning"
        title="The account could not be looked up"
        problem={lookUp.problem}
        actions={enter}
      />
    );
  }
  if (!lookUp.data || lookUp.data.sequences.some(({ address }) => address === signer.address)) return null;
  return (
    <Notice tone="warning" title="The chain does not know this account yet">
      It must receive something before it can sign. Check, too, that this is the right chain.
    </Notice>
  );
}

export function Rivals({ transaction: { status } }: { transaction: Transaction }): JSX.Element | null {
  const { rivals } = status;
  if (rivals === 0) return null;
  return (
    <Notice tone="warning" title={`Only one of ${rivals + 1} transactions can run`}>
      {rivals === 1 ? 'Another transaction of this account has' : `${rivals} other transactions of this account have`}{' '}
      the same sequence, and the first to be sent uses it up. To have them all run, give each its own under Signing
      details.
    </Notice>
  );
}

/** Says what the transaction waits for, where the buttons below do not. */
export function NextStep(props: NextStepProps): JSX.Element | null {
  const { transaction, signer, onFee } = props;
  const { checks, offline, status } = transaction;
  const [first] = checks;
  if (status.progress) {
    return (
      <Outcome transaction={transaction} progress={status.progress} onRenew={() => first && props.onNumbers(first)} />
    );
  }
  if (lacksFee(transaction)) {
    const pay = (
      <Button kind="secondary" small onClick={onFee}>
        Pay the fee
      </Button>
    );
    return (
      <Notice title="It has no fee yet" actions={pay}>
        Its signer left the fee for someone else to pay.
      </Notice>
    );
  }
  if (signer) {
    return signer.accountNumber === undefined || signer.sequence === undefined ? (
      <NumbersNeeded {...props} signer={signer} />
    ) : null;
  }
  if (checks.every(({ complete }) => complete)) {
    return (
      <Notice tone="good" title="It has all of its signatures">
        {offline ? 'Export it, and send it from a device that is online.' : 'Nothing moves until you send it.'}
      </Notice>
    );
  }
  const mayBeMultisig = checks.some(({ address, publicKey }) => !publicKey && !nameOf(transaction, address));
  return (
    <Notice title="It waits for a signature from elsewhere">
      Export it to the signer, and add the signature that comes back.
      {mayBeMultisig && ' If it is from a multisig that you are in, add that multisig as an account first.'}
    </Notice>
  );
}
