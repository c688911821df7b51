import { signal } from '@preact/signals';
import type { Result } from '../../background/api.ts';
import { problemOf } from '../../core/fault.ts';
import { call, watch } from '../client.ts';
import { lastAnswer } from '../first-frame.ts';
import { type Query, useQuery } from '../hooks.ts';

type Status = Result<'keyring.status'>;
export type Wallet = Extract<Status, { state: 'unlocked' }>;
export type AccountSummary = Wallet['selected'];

/** One answer for the whole page. Undefined until it comes. */
export const status = signal<Status | undefined>(undefined);
let lastWallet: Wallet | undefined;
let asked = 0;
let shown = 0;

function show(answer: Status | undefined): void {
  if (answer?.state === 'unlocked') lastWallet = answer;
  status.value = answer;
}

/** Await it after a change, so that the next screen does not open on the state before. */
export async function refreshStatus(): Promise<void> {
  const serial = ++asked;
  const answer = await call('keyring.status')
    .catch(() => call('keyring.status'))
    .catch((error: unknown): Status => ({ state: 'unreadable', problem: problemOf(error) }));
  if (serial < shown) return;
  shown = serial;
  show(answer);
}

export function followStatus(): void {
  show(lastAnswer('keyring.status', {}));
  refreshStatus();
  watch(['keyring'], refreshStatus);
}

/** For screens behind the gate. As the wallet locks, they may be drawn once more before they are taken away. */
export function useWallet(): Wallet {
  const current = status.value?.state === 'unlocked' ? status.value : lastWallet;
  if (!current) throw new Error('A screen that needs the wallet stands outside the gate.');
  return current;
}

export const useSelectedAccount = (): AccountSummary => useWallet().selected;

/** The selected account on a chain. It fails with `account-not-on-chain` where the account has no address. */
export function useAccountOn(chainId: string | undefined): Query<Result<'keyring.account'>> {
  const { id } = useSelectedAccount();
  return useQuery('keyring.account', chainId ? { chainId, id } : null, { on: ['selected-account', 'chains'] });
}

export const useAddress = (chainId: string | undefined): string | undefined => useAccountOn(chainId).data?.address;
