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
import { type Loaded, type Transaction, type Turn, useTransaction } from './use-transaction.ts';

const TITLE = 'Transaction';
const SHEETS = { export: ExportSheet, add: AddSignatureSheet, fee: FeeSheet, remove: RemoveSheet };
type Open = keyof typeof SHEETS | SignerCheck | undefined;

const keyOf = ({ account, seat }: Turn): string => `${account.id} ${seat.address}`;

function OpenSheet({
  open,
  ...props
}: {
  open: Open;
  transaction: Transaction;
  onClose: () => void;
}): JSX.Element | null {
  if (!open) return null;
  if (typeof open === 'object') return <NumbersSheet {...props} seat={open} />;
  const Chosen = SHEETS[open];
  return <Chosen {...props} />;
}

function SignAs({
  turns,
  turn,
  onChange,
}: {
  turns: Turn[];
  turn: Turn;
  onChange: (key: string) => void;
}): JSX.Element | null {
  const { multisig } = turn.seat;
  if (turns.length === 1) {
    return multisig ? (
      <Text muted small>
        You sign as its member <Foreign text={turn.account.name} />.
      </Text>
    ) : null;
  }
  const options = turns.map((each) => ({
    value: keyOf(each),
    label: each.seat.multisig ? `${each.account.name}, as a member` : each.account.name,
  }));
  return <Select label="Sign with" value={keyOf(turn)} options={options} onChange={onChange} />;
}

/** The signature that this wallet would make next, if any, and the mode for it. */
function useTurn({ chain, signing, turns }: Transaction): {
  turn: Turn | undefined;
  modes: SignMode[];
  mode: SignMode | undefined;
  onTurn: (key: string) => void;
  onMode: (mode: SignMode) => void;
} {
  const [chosen, onTurn] = useState<string>();
  const [liked, onMode] = useState<SignMode>();
  const turn = turns.find((each) => keyOf(each) === chosen) ?? turns[0];
  const address = turn?.seat.address;
  const possible = useMemo(() => (address ? modesFor(chain, signing, address) : []), [chain, signing, address]);
  const modes = possible.filter((mode) => turn && signingMethodOf(turn.account).modes.includes(mode));
  return { turn, modes, mode: modes.find((each) => each === liked) ?? modes[0], onTurn, onMode };
}

function OneTransaction({ id, loaded }: { id: string; loaded: Loaded }): JSX.Element {
  const transaction = useTransaction(id, loaded);
  const { chain, checks, turns, offline, signing, status, lookUp } = transaction;
  const { ended, repeats } = status;
  const { turn, onTurn, ...modes } = useTurn(transaction);
  const [open, setOpen] = useState<Open>();

  // The review is that of the account whose money it is: for a member, the multisig's.
  const seat = turn?.seat ?? checks.find((each) => nameOf(transaction, each.address)) ?? checks[0];
  const { address = '', accountNumber, sequence } = seat ?? {};
  const { bodyBytes, authInfoBytes } = signing.tx;
  const covered = turn && modes.mode === 'direct-aux' ? undefined : authInfoBytes;
  const subject = { bodyBytes, authInfoBytes: covered, chainId: chain.id, accountNumber, sequence };
  const review = useReview({ chain, address, offline: offline || ended, subject, repeats });

  const { mode } = modes;
  const request = turn &&
    mode &&
    accountNumber !== undefined &&
    sequence !== undefined &&
    !lacksFee(transaction) && {
      id,
      accountId: turn.account.id,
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
      kind={turn || canBroadcast || ended ? 'secondary' : 'primary'}
      icon={Share}
      onClick={() => setOpen('export')}
    >
      Export
    </Button>
  );
  const footer = (
    <>
      <ProblemNotice problem={act.problem} />
      {turn || canBroadcast ? (
        <ReviewActions
          key={turn ? keyOf(turn) : 'broadcast'}
          review={review}
          label={turn ? 'Sign' : 'Send'}
          busy={act.busy}
          disabled={(!!turn && !request) || isBeingTraced}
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
      <NextStep transaction={transaction} seat={turn?.seat} onNumbers={setOpen} onFee={() => setOpen('fee')} />
      <Rivals transaction={transaction} />
      {turn && !mode && (
        <Notice tone="warning" title="It cannot be signed here">
          No sign mode fits. Either an earlier signature leaves no room for this one, or it needs the amino form of a
          message that Sextant does not know.
        </Notice>
      )}
      {turn && <SignAs turns={turns} turn={turn} onChange={onTurn} />}
      {!turn && !ended && signers}
      <TxReview review={review} feeAction={!ended && feeAction} past={ended} />
      {turn && signers}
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
