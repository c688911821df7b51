import type { Code, CodePattern, Failures, LieCode, Lies, Stops, UnavailableCode } from './failures/index.ts';
import { type Handling, UNAVAILABLE, type Unavailables } from './failures/unavailable.ts';

export type { Code as FailureCode, CodePattern, LieCode };

type Plain<Table> = { [C in keyof Table]: Table[C] extends undefined ? C : never }[keyof Table];
type Valued<Table> = Exclude<keyof Table, Plain<Table>>;

/** A code of `Table`, its sentence, and the values that the table declares for it. */
type Arguments<Table> =
  | [code: Plain<Table>, message: string, options?: ErrorOptions]
  | {
      [C in Valued<Table>]: object extends Table[C]
        ? [code: C, message: string, options?: ErrorOptions & { values?: Table[C] }]
        : [code: C, message: string, options: ErrorOptions & { values: Table[C] }];
    }[Valued<Table>];

/** For `super`, and for copies: their code and values were checked against a table where they were first given. */
const checked = (...args: [code: Code, message: string, options?: object]): Arguments<Stops> =>
  args as Arguments<Stops>;

/**
 * A failure that was foreseen. Code and tests switch on `code`; `message` is a plain sentence for the user. Neither it
 * nor `values` ever holds a secret.
 */
export class Fault extends Error {
  override readonly name: string = 'Fault';
  readonly code: Code;
  /** `valuesOf` gives them their type. */
  readonly values: object | undefined;
  /** The URL of the node at fault. The pool sets it. */
  node: string | undefined;

  constructor(...[code, message, options]: Arguments<Stops>) {
    super(message, options);
    this.code = code;
    this.values = options && 'values' in options ? options.values : undefined;
  }

  /** What the pool does when a task throws this. */
  get handling(): Handling {
    return 'stop';
  }

  /** Whether it says little about what is wrong with a chain, so that another node's failure is better to report. */
  get vague(): boolean {
    return false;
  }
}

/** A node's answer failed a check that an honest answer always passes. */
export class Lie extends Fault {
  override readonly name = 'Lie';
  declare readonly code: LieCode;

  constructor(...[code, message, options]: Arguments<Lies>) {
    super(...checked(code, message, options));
  }

  override get handling(): 'ban' {
    return 'ban';
  }
}

/** A node gave no usable answer, through no proven bad faith. */
export class Unavailable extends Fault {
  override readonly name = 'Unavailable';
  declare readonly code: UnavailableCode;

  constructor(...[code, message, options]: Arguments<Unavailables>) {
    super(...checked(code, message, options));
  }

  override get handling(): 'retry' | 'pass-over' | 'rest' {
    return UNAVAILABLE[this.code].handling;
  }

  override get vague(): boolean {
    return UNAVAILABLE[this.code].vague;
  }
}

/** A fault as plain data, to cross a message or to be stored. */
export interface Problem {
  code: Code;
  message: string;
  values?: object | undefined;
  node?: string | undefined;
}

/** An unforeseen error may quote its input, which may be a secret, so only its kind is passed on. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Fault) {
    const { code, message, values, node } = error;
    return { code, message, ...(values && { values }), ...(node && { node }) };
  }
  const kind = error instanceof Error ? error.name : 'Error';
  return { code: 'internal', message: `Something went wrong inside Sextant (${kind}).` };
}

/** A problem as an error again. Whatever it first was, it is now a plain `Fault`, which stops the pool. */
export function faultOf({ code, message, values, node }: Problem): Fault {
  return Object.assign(new Fault(...checked(code, message, { values })), { node });
}

/** The same code and values in other words, as a plain `Fault` that blames no node. */
export function restated(cause: Fault, message = cause.message): Fault {
  return new Fault(...checked(cause.code, message, { values: cause.values, cause }));
}

/** Whether a fault or a problem has one of these codes. `'ibc-*'` stands for every code that starts with `ibc-`. */
export function hasCode(failure: Pick<Problem, 'code'> | undefined, ...patterns: readonly CodePattern[]): boolean {
  const code = failure?.code;
  return patterns.some((each) => (each.endsWith('*') ? code?.startsWith(each.slice(0, -1)) : code === each));
}

/** `hasCode` for whatever was thrown. */
export const isFault = (error: unknown, ...patterns: readonly CodePattern[]): boolean =>
  error instanceof Fault && hasCode(error, ...patterns);

/** Undefined for a failure with another code, and for one that was stored without its values. */
export function valuesOf<C extends Code>(failure: Problem | undefined, code: C): Failures[C] | undefined {
  return failure?.code === code ? (failure.values as Failures[C]) : undefined;
}

/** Undefined where `read` throws, for input whose being unreadable is an answer too. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
