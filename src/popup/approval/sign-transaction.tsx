import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { signingMethodOf } from '../../core/keys/signing-method.ts';
import { feeTokensOf } from '../../core/tx/fees.ts';
import { type Edits, reviewTransaction, withEdits } from '../../core/tx/review/index.ts';
import { useChain } from '../chains/index.ts';
import { useWallet } from '../keyring/status.ts';
import { EditButton, ReviewActions, SignerLine, TxReview, useReview } from '../review/index.ts';
import { Loading, Notice, ProblemNotice, Text } from '../ui/index.ts';
import { FeeSheet, MemoSheet } from './edit-sheets.tsx';
import { RejectButton, type RequestProps, RequestScreen, useApprove } from './frame.tsx';
import { useEdits } from './use-edits.ts';

const TITLE = 'Approve this transaction?';

function Reviewed({ id, request, chain }: RequestProps<'sign'> & { chain: Chain }): JSX.Element {
  const { signable, options, address, accountName } = request;
  const [sheet, setSheet] = useState<'fee' | 'memo'>();
  const approve = useApprove(id);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a request never changes, and each has its own screen
  const original = useMemo(() => reviewTransaction(signable, { chain, address }).read?.content, []);
  // Where others sign too, they must all sign the same.
  const isEditable = !!original && original.signers.every((signer) => signer === address);
  const fee = isEditable ? original.fee : undefined;
  const feeIsOpen = !!fee && !options.preferNoSetFee;
  const { edits, feeIsPreselected, edit: change, takeTerms } = useEdits(feeIsOpen ? original : undefined, chain);
  const review = useReview({
    chain,
    address,
    subject: withEdits(signable, edits),
    balanceMayGrow: options.disableBalanceCheck,
    feeIsOpen,
  });
  const terms = review.context.facts?.feeTerms;
  // biome-ignore lint/correctness/useExhaustiveDependencies: `takeTerms` only sets state
  useLayoutEffect(() => terms && takeTerms(terms), [terms]);

  const close = (): void => setSheet(undefined);
  const edit = (picked: Edits): void => {
    change(picked);
    close();
  };
  const opener = (what: 'fee' | 'memo'): JSX.Element => <EditButton what={what} onClick={() => setSheet(what)} />;
  const footer = (
    <>
      <ProblemNotice problem={approve.problem} />
      {feeIsPreselected && (
        <Text muted small>
          The site’s fee is too low, so {terms?.flat ? 'the chain’s' : 'Average'} is selected.
        </Text>
      )}
      <ReviewActions review={review} label="Approve" busy={approve.busy} onApprove={() => approve.run(edits)}>
        <RejectButton id={id} />
      </ReviewActions>
    </>
  );
  return (
    <RequestScreen title={TITLE} footer={footer}>
      <SignerLine name={accountName} address={address} chain={chain} />
      <TxReview
        review={review}
        feeAction={fee && opener('fee')}
        memoAction={isEditable && !options.preferNoSetMemo && opener('memo')}
      />
      {sheet === 'fee' && fee && (
        <FeeSheet
          chain={{ ...chain, feeTokens: feeTokensOf(chain, terms) }}
          fee={fee}
          flat={terms?.flat?.[0]}
          picked={edits.fee}
          onPick={(picked) => edit({ fee: picked })}
          onClose={close}
        />
      )}
      {sheet === 'memo' && original && (
        <MemoSheet
          memo={edits.memo ?? original.memo}
          onSave={(memo) => edit({ memo: memo === original.memo ? undefined : memo })}
          onClose={close}
        />
      )}
    </RequestScreen>
  );
}

export function SignTransaction(props: RequestProps<'sign'>): JSX.Element {
  const { data: chain, problem } = useChain(props.request.chainId);
  const { accountId, signable } = props.request;
  const account = useWallet().accounts.find(({ id }) => id === accountId);
  const lacksMode = account && !signingMethodOf(account).modes.includes(signable.mode);
  if (chain && !lacksMode) return <Reviewed {...props} chain={chain} />;
  return (
    <RequestScreen title={TITLE} footer={<RejectButton id={props.id} />}>
      {lacksMode ? (
        <Notice tone="warning" title="Your device cannot sign this">
          The site asks for a signature in {signable.mode} mode, which the device does not have. Look for a Ledger or
          “amino” setting on the site, or use another account.
        </Notice>
      ) : (
        <Loading problem={problem} rows={3} />
      )}
    </RequestScreen>
  );
}
