import type { Page } from '../scripts/browsers/page.ts';
import type { Basis, Result, View } from '../src/background/api.ts';
import { decodeWire, encodeWire } from '../src/core/wire.ts';

type ViewName = 'balances.view' | 'staking.stakes' | 'staking.rewards';

interface Refreshed<N extends ViewName> {
  /** From the page's request until it has the answer. */
  time: number;
  value: NonNullable<Result<N>['last']>['value'];
  basis: Extract<Basis, { kind: 'proven' }>;
}

async function timeRequest(request: string): Promise<{ reply: string; time: number }> {
  const start = performance.now();
  const reply = await chrome.runtime.sendMessage(request);
  return { reply, time: performance.now() - start };
}

/** Asks the worker for a new reading, as a screen does. Anything but a newly proven one is an error. */
export async function refresh<N extends ViewName>(
  page: Page,
  route: N,
  subject: { chainId: string; address: string },
): Promise<Refreshed<N>> {
  const { reply, time } = await page.evaluate(timeRequest, encodeWire({ route, params: { ...subject, fresh: true } }));
  const { result } = decodeWire(reply) as { result?: View<Refreshed<N>['value']> };
  if (result?.problem || result?.last?.basis.kind !== 'proven') {
    throw new Error(`${route} was not proven: ${result?.problem?.message ?? reply}`);
  }
  return { time, value: result.last.value, basis: result.last.basis };
}
