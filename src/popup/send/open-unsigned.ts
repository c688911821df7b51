import type { PreparedTx } from '../../core/tx/factory.ts';
import { call } from '../client.ts';
import { navigate } from '../router.ts';

/** Keeps a transaction that is not sent at once, and shows it, to be exported or signed. */
export async function openUnsigned({ chainId, tx, signers }: PreparedTx): Promise<void> {
  const id = await call('transactions.add', { chainId, tx, signers, offline: false });
  navigate('/transactions/one', { id }, { replace: true });
}
