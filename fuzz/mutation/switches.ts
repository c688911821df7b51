import { performance } from 'node:perf_hooks';
import type { GenericValidation } from 'valibot';

/** Milliseconds spent running or with nothing to do. Waiting for a busy processor does not count, so it makes no hang. */
export function ownTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000 + performance.eventLoopUtilization().idle;
}

/** What instrumented code calls, as the global `mutation`. */
export class Switches {
  /** The checks that have had an effect. Taking out any other one would have changed nothing. */
  readonly decisive = new Set<number>();
  off: { id: number; deadline: number } | undefined;

  isOff(id: number): boolean {
    return this.off?.id === id;
  }

  decided(id: number): void {
    this.decisive.add(id);
  }

  value<T>(id: number, whenOff: boolean, value: T): T {
    if (value !== whenOff) this.decided(id);
    return value;
  }

  /** A rule in a schema's pipe. */
  rule(id: number, rule: GenericValidation): GenericValidation {
    return {
      ...rule,
      '~run': (dataset, config) => {
        if (this.isOff(id)) return dataset;
        const before = dataset.issues?.length;
        const result = rule['~run'](dataset, config);
        if (result.issues?.length !== before) this.decided(id);
        return result;
      },
    };
  }

  isOverdue(): boolean {
    return this.off !== undefined && ownTime() > this.off.deadline;
  }

  /** No timer can end a loop that never yields, so each turn of a loop looks at the time. */
  tick(): void {
    if (this.isOverdue()) throw new Error('The loop does not end.');
  }
}
