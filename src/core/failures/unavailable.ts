/**
 * What the pool does with a failure.
 * - `retry`: a passing condition, for which the transport repeats the call. If it lasts, as for `rest`.
 * - `pass-over`: the node lacks one thing, or was asked for too much. Another is asked, and this one is as good as before.
 * - `rest`: another node is asked, and this one comes last for a while.
 * - `ban`: another node is asked, and this one never again.
 * - `stop`: the task fails at once.
 */
export type Handling = 'retry' | 'pass-over' | 'rest' | 'ban' | 'stop';

interface Entry<Values> {
  handling: Exclude<Handling, 'ban' | 'stop'>;
  vague: boolean;
  /** Only for the compiler. */
  values?: [Values];
}

const entry =
  (handling: Entry<unknown>['handling']) =>
  <Values = undefined>({ vague = false } = {}): Entry<Values> => ({ handling, vague });

const [retry, passOver, rest] = [entry('retry'), entry('pass-over'), entry('rest')];

/** The ways in which a node gives no usable answer, through no proven bad faith. */
export const UNAVAILABLE = {
  'rate-limited': retry({ vague: true }),
  timeout: retry<{ timeout: bigint }>({ vague: true }),
  unreachable: retry({ vague: true }),

  'call-too-large': passOver(),
  'claim-out-of-reach': passOver(),
  'height-ahead': passOver(),
  'no-index': passOver(),
  'no-result': passOver(),
  pruned: passOver<{ height?: bigint }>(),
  'query-declined': passOver(),
  'too-costly': passOver(),
  'tx-unconfirmed': passOver(),

  'bad-call': rest(),
  'bisection-limit': rest(),
  'catching-up': rest(),
  'checkpoint-mismatch': rest<{ height: bigint }>(),
  'clock-behind': rest(),
  'false-last-commit': rest(),
  'html-reply': rest<{ status: number }>({ vague: true }),
  'http-error': rest<{ status: number }>({ vague: true }),
  'malformed-reply': rest(),
  'mempool-full': rest(),
  'no-nodes': rest(),
  'no-proof': rest(),
  'no-receipt': rest(),
  'no-store': rest(),
  'node-behind': rest<{ height: bigint; slightly?: boolean }>(),
  'nodes-banned': rest(),
  'nodes-disagree': rest<{ height?: bigint }>(),
  'other-block': rest<{ height: bigint }>(),
  'period-unproven': rest(),
  'query-failed': rest<{ abciCode: number }>(),
  redirected: rest({ vague: true }),
  'reply-too-deep': rest<{ limit: number }>(),
  'reply-too-large': rest<{ maxBytes?: number; limit?: number }>(),
  'root-mismatch': rest(),
  'rpc-error': rest(),
  'stale-header': rest<{ time: bigint }>(),
  'unsupported-chain': rest(),
  'unsupported-key': rest(),
  'unsupported-proof': rest(),
  unverifiable: rest(),
  'wrong-chain': rest(),
};

type Table = typeof UNAVAILABLE;
export type Unavailables = { [C in keyof Table]: NonNullable<Table[C]['values']>[0] };
