import { Share } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { signingMethodOf } from '../../core/keys/signing-method.ts';
import type { SignMode } from '../../core/proto/cosmos/tx.ts';
import type { SignerCheck } from '../../core/tx/signing/check.ts';
import { modesFor } from '../../core/tx/signing/collect.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { EditButton, ReviewActions, SignerLine, TxReview, useReview } from '../review/index.ts';
import type { ScreenProps } from '../router.ts';
import { showSent } from '../send/index.ts';
import { Button, Foreign, Loading, Notice, ProblemNotice, Screen, Select, Text, toast } from '../ui/index.ts';
import { Details } from './details.tsx';
import { AddSignatureSheet, FeeSheet, RemoveSheet } from './edit-sheets.tsx';
import { ExportSheet } from './export-sheet.tsx';
import { lacksFee, NextStep, Rivals } from './next-step.tsx';
import { NumbersSheet } from './numbers-sheet.tsx';
import { nameOf, Signers } from './signers.tsx';
import { type Loaded, type SignerChoice, type Transaction, useTransaction } from './use-transaction.ts';

const TITLE = 'Transaction';
const SHEETS = { export: ExportSheet, add: AddSignatureSheet, fee: FeeSheet, remove: RemoveSheet };
type Open = keyof typeof SHEETS | SignerCheck | undefined;

const keyOf = ({ account, signer }: SignerChoice): string => `${account.id} ${signer.address}`;

function OpenSheet({
  open,
  ...props
}: {
  open: Open;
  transaction: Transaction;
  onClose: () => void;
}): JSX.Element | null {
  if (!open) return null;
  if (typeof open === 'object') return <NumbersSheet {...props} signer={open} />;
  const Chosen = SHEETS[open];
  return <Chosen {...props} />;
}

function SignAs({
  choices,
  choice,
  onChange,
}: {
  choices: SignerChoice[];
  choice: SignerChoice;
  onChange: (key: string) => void;
}): JSX.Element | null {
  const { multisig } = choice.signer;
  if (choices.length === 1) {
    return multisig ? (
      <Text muted small>
        You sign as its member <Foreign text={choice.account.name} />.
      </Text>
    ) : null;
  }
  const options = choices.map((each) => ({
    value: keyOf(each),
    label: each.signer.multisig ? `${each.account.name}, as a member` : each.account.name,
  }));
  return <Select label="Sign with" value={keyOf(choice)} options={options} onChange={onChange} />;
}

/** The signature that this wallet would make next, if any, and the mode for it. */
function useSignerChoice({ chain, signing, choices }: Transaction): {
  choice: SignerChoice | undefined;
  modes: SignMode[];
  mode: SignMode | undefined;
  onChoice: (key: string) => void;
  onMode: (mode: SignMode) => void;
} {
  const [chosen, onChoice] = useState<string>();
  const [liked, onMode] = useState<SignMode>();
  const choice = choices.find((each) => keyOf(each) === chosen) ?? choices[0];
  const address = choice?.signer.address;
  const possible = useMemo(() => (address ? modesFor(chain, signing, address) : []), [chain, signing, address]);
  const modes = possible.filter((mode) => choice && signingMethodOf(choice.account).modes.includes(mode));
  return { choice, modes, mode: modes.find((each) => each === liked) ?? modes[0], onChoice, onMode };
}

function OneTransaction({ id, loaded }: { id: string; loaded: Loaded }): JSX.Element {
  const transaction = useTransaction(id, loaded);
  const { chain, checks, choices, offline, signing, status, lookUp } = transaction;
  const { ended, repeats } = status;
  const { choice, onChoice, ...modes } = useSignerChoice(transaction);
  const [open, setOpen] = useState<Open>();

  // The review is that of the account whose money it is: for a member, the multisig's.
  const signer = choice?.signer ?? checks.find((each) => nameOf(transaction, each.address)) ?? checks[0];
  const { address = '', accountNumber, sequence } = signer ?? {};
  const { bodyBytes, authInfoBytes } = signing.tx;
  const covered = choice && modes.mode === 'direct-aux' ? undefined : authInfoBytes;
  const subject = { bodyBytes, authInfoBytes: covered, chainId: chain.id, accountNumber, sequence };
  const review = useReview({ chain, address, offline: offline || ended, subject, repeats });

  const { mode } = modes;
  const request = choice &&
    mode &&
    accountNumber !== undefined &&
    sequence !== undefined &&
    !lacksFee(transaction) && {
      id,
      accountId: choice.account.id,
      address,
      mode,
      shown: { bodyBytes, authInfoBytes, accountNumber, sequence },
    };
  // The button works only once every warning of the review is ticked.
  const act = useAction(async () => {
    if (request) await call('transactions.sign', { ...request, ticked: repeats }).then(() => toast('Signed'));
    else showSent(await call('transactions.broadcast', { id, shown: { bodyBytes, authInfoBytes }, ticked: repeats }));
  });

  const canBroadcast = !offline && !ended && checks.length > 0 && checks.every(({ complete }) => complete);
  const isBeingTraced = lookUp.loading && review.findings.some(({ code }) => code === 'sequence-used');
  const exportButton = (
    <Button
      kind={choice || canBroadcast || ended ? 'secondary' : 'primary'}
      icon={Share}
      onClick={() => setOpen('export')}
    >
      Export
    </Button>
  );
  const footer = (
    <>
      <ProblemNotice problem={act.problem} />
      {choice || canBroadcast ? (
        <ReviewActions
          key={choice ? keyOf(choice) : 'broadcast'}
          review={review}
          label={choice ? 'Sign' : 'Send'}
          busy={act.busy}
          disabled={(!!choice && !request) || isBeingTraced}
          onApprove={act.run}
        >
          {exportButton}
        </ReviewActions>
      ) : (
        exportButton
      )}
    </>
  );
  const made = checks.flatMap(({ keys }) => keys).filter(({ verdict }) => verdict !== 'missing');
  const feeAction = made.length > 0 && made.every((key) => key.mode === 'direct-aux') && !lacksFee(transaction) && (
    <EditButton what="fee" onClick={() => setOpen('fee')} />
  );
  const signers = <Signers transaction={transaction} onAdd={() => setOpen('add')} />;
  return (
    <Screen title={TITLE} back footer={footer}>
      <SignerLine name={nameOf(transaction, address) ?? 'Another account'} address={address} chain={chain} />
      <NextStep transaction={transaction} signer={choice?.signer} onNumbers={setOpen} onFee={() => setOpen('fee')} />
      <Rivals transaction={transaction} />
      {choice && !mode && (
        <Notice tone="warning" title="It cannot be signed here">
          No sign mode fits. Either an earlier signature leaves no room for this one, or it needs the amino form of a
          message that Sextant does not know.
        </Notice>
      )}
      {choice && <SignAs choices={choices} choice={choice} onChange={onChoice} />}
      {!choice && !ended && signers}
      <TxReview
        review={review}
        feeAction={!ended && feeAction}
        past={ended}
        ofStranger={!nameOf(transaction, address)}
      />
      {choice && signers}
      <Details transaction={transaction} {...modes} onNumbers={setOpen} onRemove={() => setOpen('remove')} />
      <OpenSheet open={open} transaction={transaction} onClose={() => setOpen(undefined)} />
    </Screen>
  );
}

export function TransactionScreen({ params: { id = '' } }: ScreenProps): JSX.Element {
  const { data, problem } = useQuery(
    'transactions.get',
    { id },
    { on: ['transactions', 'outbox', 'keyring', 'chains'] },
  );
  if (data && !problem) return <OneTransaction id={id} loaded={data} />;
  return (
    <Screen title={TITLE} back>
      <Loading problem={problem} />
    </Screen>
  );
}
