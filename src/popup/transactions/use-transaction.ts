import { useMemo } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { readTx, type TxContent } from '../../core/tx/content.ts';
import { checkSignatures, type SignerCheck } from '../../core/tx/signing/check.ts';
import { type Signing, seatsOf, withFacts } from '../../core/tx/signing/seats.ts';
import { type Query, useQuery } from '../hooks.ts';
import { useSelectedAccount } from '../keyring/index.ts';

const REFRESH_MS = 20_000;

export type Loaded = Result<'transactions.get'>;

/** A signature that is still needed, and that an account of this wallet can make. */
export interface Turn {
  seat: SignerCheck;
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
  turns: Turn[];
  lookUp: Query<Result<'transactions.lookUp'>>;
}

function turnsOf(checks: SignerCheck[], accounts: Loaded['accounts'], selectedId: string): Turn[] {
  const able = accounts.filter(canSign).toSorted((a, b) => Number(b.id === selectedId) - Number(a.id === selectedId));
  const waitsFor = ({ complete, keys }: SignerCheck, address: string): boolean =>
    !complete &&
    keys.some((key) => key.address === address && (key.verdict === 'missing' || key.verdict === 'invalid'));
  return able.flatMap((account) =>
    checks.filter((seat) => waitsFor(seat, account.address)).map((seat) => ({ seat, account })),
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
    const open = seatsOf(chain, draft).filter(({ sequence }) => sequence === undefined);
    const current = sequences?.filter(({ address }) => open.some((seat) => seat.address === address));
    const filled = withFacts(draft, current ?? []);
    return { signing: filled, checks: checkSignatures(chain, filled) };
  }, [draft, chain, sequences]);
  const selected = useSelectedAccount();
  const turns = loaded.status.ended ? [] : turnsOf(checks, accounts, selected.id);
  return { ...loaded, id, offline, signing, content, checks, turns, lookUp };
}
