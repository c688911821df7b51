/**
 * A failure that was foreseen. Code and tests switch on `code`; `message` is a plain sentence for the user, and never
 * holds a secret.
 */
export class Fault extends Error {
  override readonly name: string = 'Fault';
  /** The URL of the node at fault. The pool sets it. */
  node: string | undefined;

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A node's answer failed a check that an honest answer always passes. The pool bans the node. */
export class Lie extends Fault {
  override readonly name = 'Lie';
}

/** A node gave no usable answer, through no proven bad faith. The pool asks another. */
export class Unavailable extends Fault {
  override readonly name = 'Unavailable';
}

/** A fault as plain data, to cross a message or to be stored. */
export interface Problem {
  code: string;
  message: string;
  node?: string;
}

/** An unforeseen error may quote its input, which may be a secret, so only its kind is passed on. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Fault) {
    return { code: error.code, message: error.message, ...(error.node && { node: error.node }) };
  }
  const kind = error instanceof Error ? error.name : 'Error';
  return { code: 'internal', message: `Something went wrong inside Sextant (${kind}).` };
}

/** Undefined where `read` throws, for input whose being unreadable is an answer too. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
