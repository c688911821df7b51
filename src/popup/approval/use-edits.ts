import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import type { FeeTerms } from '../../core/profiles/index.ts';
import type { TxContent } from '../../core/tx/content.ts';
import { type Edits, feeInPlaceOf } from '../../core/tx/review/index.ts';

interface EditState {
  edits: Edits;
  /** The fee is the wallet's choice, and the user has made none. */
  feeIsPreselected: boolean;
  edit(change: Edits): void;
  /** Only the first terms count, so that a moving market does not change the fee while it is being read. */
  takeTerms(terms: FeeTerms): void;
}

/** `open` is the site's transaction, where the site leaves its fee to the wallet. */
export function useEdits(open: TxContent | undefined, chain: Chain): EditState {
  const [chosen, setChosen] = useState<Edits>({});
  const [terms, setTerms] = useState<FeeTerms>();
  const fee = open && !('fee' in chosen) ? feeInPlaceOf(open, chain, terms) : undefined;
  return {
    edits: fee ? { ...chosen, fee } : chosen,
    feeIsPreselected: !!fee,
    edit: (change) => setChosen({ ...chosen, ...change }),
    takeTerms: (given) => setTerms((first) => first ?? given),
  };
}
