import { Unavailable } from '../fault.ts';
import { MAX_JSON_DEPTH, MAX_JSON_VALUES } from './limits.ts';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\,[]{}', (sign) =>
  sign.charCodeAt(0),
);

/** Measures JSON as it arrives, so that a reply that would be costly to parse is dropped before it is whole. */
export class JsonGauge {
  #depth = 0;
  #values = 0;
  #inString = false;
  #escaped = false;

  add(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.#escaped) this.#escaped = false;
      else if (byte === QUOTE) this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = byte === BACKSLASH;
      else if (byte === COMMA) this.#values++;
      else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.#depth--;
      else if (byte === OPEN_LIST || byte === OPEN_OBJECT) this.#open();
    }
    if (this.#values > MAX_JSON_VALUES) {
      throw new Unavailable('reply-too-large', `The node’s reply holds more than ${MAX_JSON_VALUES} values.`, {
        values: { limit: MAX_JSON_VALUES },
      });
    }
  }

  #open(): void {
    this.#values++;
    if (++this.#depth > MAX_JSON_DEPTH) {
      throw new Unavailable('reply-too-deep', `The node’s reply is nested more than ${MAX_JSON_DEPTH} levels deep.`, {
        values: { limit: MAX_JSON_DEPTH },
      });
    }
  }
}
