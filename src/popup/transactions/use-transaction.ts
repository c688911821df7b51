import { useMemo } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { readTx, type TxContent } from '../../core/tx/content.ts';
import { checkSignatures, type SignerCheck } from '../../core/tx/signing/check.ts';
import { requiredSigners, type Signing, withFacts } from '../../core/tx/signing/signers.ts';
import { type Query, useQuery } from '../hooks.ts';
import { useSelectedAccount } from '../keyring/index.ts';

const REFRESH_MS = 20_000;

export type Loaded = Result<'transactions.get'>;

/** A signature that is still needed, and that an account of this wallet can make. */
export interface SignerChoice {
  signer: SignerCheck;
  account: Loaded['accounts'][number];
}

export interface Transaction extends Loaded {
  id: string;
  offline: boolean;
  /** As it is stored, with the chain's current sequence for each signer that has none yet. */
  signing: Signing;
  content: TxContent;
  checks: SignerCheck[];
  /** The selected account's first. */
  choices: SignerChoice[];
  lookUp: Query<Result<'transactions.lookUp'>>;
}

function choicesOf(checks: SignerCheck[], accounts: Loaded['accounts'], selectedId: string): SignerChoice[] {
  const able = accounts.filter(canSign).toSorted((a, b) => Number(b.id === selectedId) - Number(a.id === selectedId));
  const waitsFor = ({ complete, keys }: SignerCheck, address: string): boolean =>
    !complete &&
    keys.some((key) => key.address === address && (key.verdict === 'missing' || key.verdict === 'invalid'));
  return able.flatMap((account) =>
    checks.filter((signer) => waitsFor(signer, account.address)).map((signer) => ({ signer, account })),
  );
}

/** Everything that the screen shows is worked out here from the stored bytes, signatures included. */
export function useTransaction(id: string, loaded: Loaded): Transaction {
  const { chain, draft, accounts, enabled } = loaded;
  const offline = draft.offline || !enabled;
  const content = useMemo(() => readTx(draft.tx, chain), [draft, chain]);
  const lookUp = useQuery('transactions.lookUp', offline ? null : { id }, {
    everyMs: REFRESH_MS,
    on: ['transactions', 'views'],
  });
  const sequences = lookUp.data?.sequences;
  const { signing, checks } = useMemo(() => {
    const open = requiredSigners(chain, draft).filter(({ sequence }) => sequence === undefined);
    const current = sequences?.filter(({ address }) => open.some((signer) => signer.address === address));
    const filled = withFacts(draft, current ?? []);
    return { signing: filled, checks: checkSignatures(chain, filled) };
  }, [draft, chain, sequences]);
  const selected = useSelectedAccount();
  const choices = loaded.status.ended ? [] : choicesOf(checks, accounts, selected.id);
  return { ...loaded, id, offline, signing, content, checks, choices, lookUp };
}
