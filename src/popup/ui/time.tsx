import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { DAY, HOUR, MINUTE, SECOND, systemClock, toMillis } from '../../core/time.ts';

/** The time, to the second. A component that reads it is drawn again as it moves. */
export const now = signal(systemClock.now());
setInterval(() => {
  now.value = systemClock.now();
}, 1000);

const UNITS = [
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
] as const;

/** In its largest unit, rounded down: "21 days". */
export function formatDuration(length: bigint): string {
  const [size, name] = UNITS.find(([unit]) => length >= unit) ?? [SECOND, 'second'];
  const count = length / size;
  return `${count} ${name}${count === 1n ? '' : 's'}`;
}

export function formatDate(time: bigint, withTime = true): string {
  return new Date(toMillis(time)).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: withTime ? 'short' : undefined,
  });
}

/** "just now", "3 minutes ago" or "in 21 days". */
export function RelativeTime({ time }: { time: bigint }): JSX.Element {
  const age = now.value - time;
  const words = age < 0n ? `in ${formatDuration(-age)}` : `${formatDuration(age)} ago`;
  // A page's first date loads the locale's data, which would hold up Home's first frame.
  const giveDate = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    currentTarget.title = formatDate(time);
  };
  // Or a live region would read it out every second.
  return (
    <time onPointerEnter={giveDate} aria-live="off">
      {age > -10n * SECOND && age < 10n * SECOND ? 'just now' : words}
    </time>
  );
}
