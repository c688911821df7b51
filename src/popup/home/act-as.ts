import { call } from '../client.ts';
import { setCurrentChain } from '../current-chain.tsx';
import { refreshStatus } from '../keyring/status.ts';
import { navigate, type ScreenParams } from '../router.ts';
import { toast } from '../ui/index.ts';
import type { Holder } from './totals.ts';

/** Opens a screen that acts for the selected account on the current chain, after making these the ones. */
export async function openAs(
  account: Holder['account'],
  chainId: string,
  path: string,
  params?: ScreenParams,
): Promise<void> {
  try {
    const status = await call('keyring.status');
    if (status.state === 'unlocked' && status.selected.id !== account.id) {
      await call('keyring.select', { id: account.id }).then(refreshStatus);
      // Connected sites see the change too, so it must not go unnoticed.
      toast(`Switched to ${account.name}`);
    }
    setCurrentChain(chainId);
    navigate(path, params && { chainId, ...params });
  } catch {
    toast('That account could not be selected');
  }
}
