import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { MINUTE } from '../../core/time.ts';
import { formatDuration, Notice } from '../ui/index.ts';

/** By chain, what to add to this computer's clock for that chain's time, as its last reading found it. */
const clockOffsets = signal<Record<string, bigint>>({});

/** Takes note of what a chain's new reading found. */
export function useClockOffset(chainId: string, offset: bigint | undefined): void {
  useLayoutEffect(() => {
    if (offset !== undefined) clockOffsets.value = { ...clockOffsets.value, [chainId]: offset };
  }, [offset, chainId]);
}

const sizeOf = (offset: bigint): bigint => (offset < 0n ? -offset : offset);

/** A chain with too few operators finds no error, so the largest counts. */
export const clockOffset = computed(() =>
  Object.values(clockOffsets.value).reduce((most, each) => (sizeOf(each) > sizeOf(most) ? each : most), 0n),
);

/** Renders nothing unless the clock is wrong by a minute or more. */
export function ClockNotice(): JSX.Element | null {
  const offset = clockOffset.value;
  const error = sizeOf(offset);
  if (error < MINUTE) return null;
  const title = `This computer’s clock is about ${formatDuration(error + MINUTE / 2n)} ${offset < 0n ? 'fast' : 'slow'}`;
  return (
    <Notice tone="warning" title={title}>
      Balances and sends still work, by the chain’s own time. Set the time automatically in your system’s settings.
    </Notice>
  );
}
