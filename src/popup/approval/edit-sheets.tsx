import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, type FeeToken } from '../../core/chains/index.ts';
import type { Fee } from '../../core/proto/cosmos/tx.ts';
import { TIERS } from '../../core/tx/delivery/options.ts';
import { type Edits, feeAt, MAX_EDITED_MEMO_LENGTH } from '../../core/tx/review/index.ts';
import { coins } from '../../core/tx/sentence.ts';
import { SentenceView } from '../review/index.ts';
import { TIER_NAMES } from '../send/index.ts';
import { Amount, List, Row, Select, Sheet, TextField } from '../ui/index.ts';

interface FeeSheetProps {
  chain: Chain;
  /** As the site wrote it. Its gas stays. */
  fee: Fee;
  /** Where the chain charges by the message, this takes the place of the tiers. */
  flat: Fee['amount'][number] | undefined;
  /** What the user has put in its place. */
  picked: Edits['fee'];
  onPick: (fee: Edits['fee']) => void;
  onClose: () => void;
}

export function FeeSheet({ chain, fee, flat, picked, onPick, onClose }: FeeSheetProps): JSX.Element {
  const [denom, setDenom] = useState((picked ?? fee.amount[0])?.denom);
  const token = (chain.feeTokens.find((each) => each.denom === denom) ?? chain.feeTokens[0]) as FeeToken;
  const tokens = chain.feeTokens.map((each) => ({ value: each.denom, label: assetOf(each.denom, chain).symbol }));
  return (
    <Sheet title="Choose a fee" onClose={onClose}>
      {tokens.length > 1 && <Select label="Pay the fee in" value={token.denom} options={tokens} onChange={setDenom} />}
      <List>
        <Row
          title="The site’s fee"
          value={<SentenceView sentence={coins(fee.amount)} cast={{ chain }} />}
          chosen={!picked}
          onClick={() => onPick(undefined)}
        />
        {(flat ? (['average'] as const) : TIERS).map((tier) => {
          const coin = flat ?? feeAt(token, tier, fee.gasLimit);
          return (
            <Row
              key={tier}
              title={flat ? 'The chain’s fee' : TIER_NAMES[tier]}
              value={<Amount coin={coin} chain={chain} />}
              chosen={picked?.denom === coin.denom && picked.amount === coin.amount}
              onClick={() => onPick(coin)}
            />
          );
        })}
      </List>
    </Sheet>
  );
}

interface MemoSheetProps {
  memo: string;
  onSave: (memo: string) => void;
  onClose: () => void;
}

export function MemoSheet({ memo, onSave, onClose }: MemoSheetProps): JSX.Element {
  const [typed, setTyped] = useState(memo);
  const error =
    typed.length > MAX_EDITED_MEMO_LENGTH ? `A memo has at most ${MAX_EDITED_MEMO_LENGTH} characters.` : undefined;
  return (
    <Sheet title="Edit the memo" onClose={onClose} submit={{ label: 'Save', run: () => error || onSave(typed) }}>
      <TextField
        label="Memo"
        value={typed}
        onInput={setTyped}
        error={error}
        hint="Anyone can read it, for ever."
        autoFocus
      />
    </Sheet>
  );
}
