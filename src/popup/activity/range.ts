import { attempt, Fault } from '../../core/fault.ts';
import { DAY, parseTime } from '../../core/time.ts';

/** Whole days in UTC, as the file's dates are, both included. An empty field leaves that end open. */
export function rangeOf(first: string, last: string): { from?: bigint; to?: bigint } {
  const [from, start] = [first, last].map((day) => {
    const time = day ? attempt(() => parseTime(`${day}T00:00:00Z`)) : undefined;
    if (day && time === undefined) throw new Fault('bad-time', 'Give each date with a year of four digits.');
    return time;
  });
  if (from !== undefined && start !== undefined && start < from) {
    throw new Fault('bad-time', 'The last day is before the first.');
  }
  return { from, to: start === undefined ? undefined : start + DAY };
}
