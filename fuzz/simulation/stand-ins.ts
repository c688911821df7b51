import { isValid } from './keys.ts';

/** As much of a signal as the client uses. Node's own would take a fifth of a run's time. */
class LeanSignal {
  aborted = false;
  reason: unknown;
  readonly #listeners = new Set<() => void>();

  static any(signals: LeanSignal[]): LeanSignal {
    const joined = new LeanSignal();
    for (const signal of signals) {
      if (signal.aborted) joined.abort(signal.reason);
      else signal.addEventListener('abort', () => joined.abort(signal.reason));
    }
    return joined;
  }

  addEventListener(_type: 'abort', listener: () => void): void {
    this.#listeners.add(listener);
  }

  removeEventListener(_type: 'abort', listener: () => void): void {
    this.#listeners.delete(listener);
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }

  abort(reason: unknown): void {
    if (this.aborted) return;
    [this.aborted, this.reason] = [true, reason];
    for (const listener of this.#listeners) listener();
  }
}

const ABORTED = new DOMException('This operation was aborted', 'AbortError');

class LeanController {
  readonly signal = new LeanSignal();

  abort(reason: unknown = ABORTED): void {
    this.signal.abort(reason);
  }
}

/** WebCrypto answers from other threads, in an order of its own. This is the same check by OpenSSL, made at once. */
const INSTANT_CRYPTO = {
  importKey: async (_format: string, publicKey: Uint8Array) => publicKey,
  verify: async (_algorithm: string, ...parts: Parameters<typeof isValid>) => isValid(...parts),
};

/** Replaces those parts of the platform during `work`, and builds no stack for the many refusals. */
export async function withStandIns<T>(work: () => Promise<T>): Promise<T> {
  const [platform, { stackTraceLimit }] = [{ AbortController, AbortSignal }, Error];
  Object.assign(globalThis, { AbortController: LeanController, AbortSignal: LeanSignal });
  Object.assign(crypto.subtle, INSTANT_CRYPTO);
  Error.stackTraceLimit = 0;
  try {
    return await work();
  } finally {
    Object.assign(globalThis, platform);
    for (const name of Object.keys(INSTANT_CRYPTO)) Reflect.deleteProperty(crypto.subtle, name);
    Error.stackTraceLimit = stackTraceLimit;
  }
}
