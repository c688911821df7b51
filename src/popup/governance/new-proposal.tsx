import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { useChain } from '../chains/index.ts';
import { useAction } from '../hooks.ts';
import { useAddress } from '../keyring/index.ts';
import { ViewNotice } from '../proof/index.ts';
import type { ScreenProps } from '../router.ts';
import { startTransaction } from '../send/index.ts';
import { Screen, SkeletonList, Text, TextField } from '../ui/index.ts';
import { textProposalMessage } from './ballot.ts';
import { DEPOSIT_CODES, useDeposit } from './deposit.tsx';
import { type Rules, useRules } from './rules.ts';

const TITLE = 'New proposal';
// The SDK's defaults.
const MAX_TITLE = 255;
const MAX_SUMMARY = 10_000;

/** A long text must outlive the popup, which closes on any click outside it. It is meant to be public. */
function useDraft(name: string): [string, (text: string) => void] {
  const [text, setText] = useState(localStorage.getItem(name) ?? '');
  return [
    text,
    (next) => {
      if (next) localStorage.setItem(name, next);
      else localStorage.removeItem(name);
      setText(next);
    },
  ];
}

function Form({ chain, rules, proposer }: { chain: Chain; rules: Rules; proposer: string }): JSX.Element {
  const { version, minDeposit, minDepositRatio, minInitialDepositRatio } = rules;
  const full = minDeposit[0] ?? { denom: chain.stakeDenom ?? '', amount: 0n };
  const [title, setTitle] = useDraft(`proposal-title/${chain.id}`);
  const [summary, setSummary] = useDraft(`proposal-summary/${chain.id}`);
  const deposit = useDeposit(chain, full, { full, ratios: [minDepositRatio, minInitialDepositRatio] });
  const start = useAction(() => {
    const text = { title: title.trim(), summary: summary.trim() };
    if (!text.title || !text.summary) throw new Fault('proposal-empty', 'Give the proposal a title and a text.');
    const message = textProposalMessage(version, { ...text, proposer, initialDeposit: deposit.read() });
    return startTransaction({ chainId: chain.id, title: 'Submit a proposal', messages: [message] }, () => {
      setTitle('');
      setSummary('');
    });
  });

  return (
    <Screen title={TITLE} back submit={{ label: 'Review', ...start, fieldCodes: DEPOSIT_CODES }}>
      <Text muted>A text proposal asks for the stakers’ opinion. It is public, and changes nothing by itself.</Text>
      <TextField label="Title" autoFocus maxLength={MAX_TITLE} value={title} onInput={setTitle} />
      <TextField label="Text" rows={5} maxLength={MAX_SUMMARY} value={summary} onInput={setSummary} />
      {deposit.field(start.problem)}
    </Screen>
  );
}

export function NewProposalScreen({ params: { chainId = '' } }: ScreenProps): JSX.Element {
  const chain = useChain(chainId).data;
  const proposer = useAddress(chainId);
  const rules = useRules(chainId);
  if (chain && proposer && rules.value) return <Form chain={chain} rules={rules.value} proposer={proposer} />;
  return (
    <Screen title={TITLE} back>
      {rules.problem ? <ViewNotice view={rules} /> : <SkeletonList />}
    </Screen>
  );
}
