import type { Params, Reply, Result, RouteName } from '../../src/background/api.ts';
import { faultOf } from '../../src/core/fault.ts';
import { decodeWire, encodeWire } from '../../src/core/wire.ts';
import { ACCESSIBLE_NAME } from './accessible-name.ts';
import { aim, type Guarded } from './aim.ts';
import type { Tab } from './engine.ts';
import { locate, type Query } from './locate.ts';
import { until } from './until.ts';

/** A string must equal the whole name; a pattern may match a part. */
export type Name = string | RegExp;

interface Waiting {
  timeout?: number;
}

/** How long a browser may take to report a window that a click has closed. */
const CLOSING_MS = 10_000;

type Marked = Window & { awaitingReload?: boolean };

/** tsx wraps named functions in a helper of its own, which a page lacks. */
const expression = (code: string): string => `(() => { const __name = (f) => f; return ${code}; })()`;

/** The code that lists such elements. */
function allOf(role: string, name: Name): string {
  const query: Query = { role, name: typeof name === 'string' ? name : { source: name.source, flags: name.flags } };
  return `(${locate})(${JSON.stringify(query)}, ${ACCESSIBLE_NAME})`;
}

/** A page, driven as a person would drive it, with real mouse and key events. Each step waits until it can be done. */
export class Page {
  constructor(readonly tab: Tab) {}

  /** Runs a function in the page. Its argument and its result cross as JSON. */
  async evaluate<R, A = undefined>(fn: (arg: A) => R, arg?: A): Promise<Awaited<R>> {
    const call = `Promise.resolve((${fn})(${JSON.stringify(arg)})).then((value) => JSON.stringify({ value }))`;
    return JSON.parse((await this.tab.run(expression(call))) as string).value;
  }

  /** Asks the background as this page, which must be one of the wallet's, and throws its refusal as a `Fault`. */
  async call<N extends RouteName>(route: N, params?: Params<N>): Promise<Result<N>> {
    const send = (request: string): Promise<string> => chrome.runtime.sendMessage(request);
    const reply = decodeWire(await this.evaluate(send, encodeWire({ route, params }))) as Reply;
    if ('problem' in reply) throw faultOf(reply.problem);
    return reply.result as Result<N>;
  }

  url(): Promise<string> {
    return this.evaluate(() => location.href);
  }

  /** All visible text, with each run of white space as one space. */
  text(): Promise<string> {
    // biome-ignore lint/performance/useDomNodeTextContent: only what is rendered counts
    return this.evaluate(() => (document.body?.innerText ?? '').replace(/\s+/g, ' ').trim());
  }

  /** Gives the page's text once it holds what is wanted. */
  waitForText(wanted: string | RegExp, { timeout }: Waiting = {}): Promise<string> {
    const holds = (text: string): boolean => (typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text));
    return this.#until(() => this.text().then((text) => holds(text) && text), `the text ${wanted}`, timeout);
  }

  /** How many such elements are visible now. Does not wait. */
  async count(role: string, name: Name = /^/): Promise<number> {
    return (await this.tab.run(expression(`${allOf(role, name)}.length`))) as number;
  }

  /** Runs a function in the page on the first such element, again and again until it gives a result. */
  onElement<R, A = undefined>(
    role: string,
    name: Name,
    fn: (element: HTMLElement, arg: A) => R,
    arg?: A,
  ): Promise<Exclude<Awaited<R>, undefined>> {
    return this.#onElement(role, name, `(${fn})(element, ${JSON.stringify(arg)})`);
  }

  isEnabled(role: string, name: Name): Promise<boolean> {
    return this.onElement(role, name, (element) => !element.matches(':disabled, [aria-disabled=true]'));
  }

  /**
   * Waits until the element is enabled and uncovered. A click that misses does nothing, and is made again.
   * An error fails it, unless the click has closed its own window.
   */
  async click(role: string, name: Name): Promise<void> {
    await this.tab.focus();
    const aiming = `(${aim})(element, () => ${allOf(role, name)})`;
    const attempt = async (): Promise<boolean> => {
      const { x, y } = await this.#onElement<{ x: number; y: number }>(role, name, aiming);
      try {
        await this.tab.click(x, y);
        return await this.#clickArrived();
      } catch (cause) {
        if (await this.#closes()) return true;
        throw new Error(`The click on the ${role} named ${name} failed: ${cause}`, { cause });
      }
    };
    // Not `#until`, which would click again after an error.
    await until(attempt, () => this.#failure(`a click on the ${role} named ${name}`));
  }

  /** Replaces a field's text. */
  async fill(label: Name, text: string): Promise<void> {
    await this.tab.focus();
    await this.onElement('field', label, (field) => {
      if (field.matches(':disabled, [readonly]')) return undefined;
      field.focus();
      (field as HTMLInputElement).select();
      return true;
    });
    await (text ? this.tab.insertText(text) : this.tab.press('Backspace'));
  }

  /** Pastes over a field's text, without touching the system's clipboard. */
  async paste(label: Name, text: string): Promise<void> {
    const paste = (field: HTMLElement, pasted: string): boolean => {
      field.focus();
      (field as HTMLInputElement).select();
      const event = new Event('paste', { bubbles: true, cancelable: true });
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', pasted);
      if (field.dispatchEvent(Object.assign(event, { clipboardData })))
        document.execCommand('insertText', false, pasted);
      return true;
    };
    await this.onElement('field', label, paste, text);
  }

  value(label: Name): Promise<string> {
    return this.onElement('field', label, (field) => (field as HTMLInputElement).value);
  }

  /** Picks the option of a `<select>` that has this value, or whose text starts with this. */
  async select(label: Name, option: string): Promise<void> {
    const pick = (field: HTMLElement, wanted: string): true | undefined => {
      const options = [...(field as HTMLSelectElement).options];
      const found =
        options.find(({ value }) => value === wanted) ?? options.find(({ text }) => text.startsWith(wanted));
      if (!found) return undefined;
      found.selected = true;
      for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
      return true;
    };
    await this.onElement('field', label, pick, option);
  }

  /** Gives files to a file input. */
  async upload(label: Name, ...files: { name: string; content: string | Uint8Array }[]): Promise<void> {
    const give = (field: HTMLElement, given: { name: string; base64: string }[]): boolean => {
      const transfer = new DataTransfer();
      for (const { name, base64 } of given) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      }
      (field as HTMLInputElement).files = transfer.files;
      for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
      return true;
    };
    const encoded = files.map(({ name, content }) => ({ name, base64: Buffer.from(content).toString('base64') }));
    await this.onElement('field', label, give, encoded);
  }

  /** A key by its name, such as `Enter`, `Tab` or `Escape`. */
  press(key: string): Promise<void> {
    return this.tab.press(key);
  }

  /** Moves to another screen of the wallet, such as `/send`. */
  async go(path: string): Promise<void> {
    await this.evaluate((hash) => void location.assign(`#${hash}`), path);
  }

  async reload(): Promise<void> {
    await this.evaluate(() => {
      (window as Marked).awaitingReload = true;
      setTimeout(() => location.reload());
    });
    await this.loaded();
  }

  async loaded(): Promise<void> {
    const ready = (): boolean =>
      location.href !== 'about:blank' && document.readyState === 'complete' && !(window as Marked).awaitingReload;
    await this.#until(() => this.evaluate(ready), 'the page to load');
  }

  async waitForClose(): Promise<void> {
    await until(
      () => this.tab.isClosed(),
      () => this.#failure('the page to close'),
    );
  }

  close(): Promise<void> {
    return this.tab.close();
  }

  /** A click may lead to another page. That one has no guard, and cannot be asked while it loads. */
  async #clickArrived(): Promise<boolean> {
    const ask = (): { arrived: boolean } => ({ arrived: (window as Guarded).endClick?.() ?? true });
    return (await this.#until(() => this.evaluate(ask), 'the outcome of a click')).arrived;
  }

  #closes(): Promise<boolean> {
    return until(
      () => this.tab.isClosed(),
      () => 'The page is still open.',
      CLOSING_MS,
    ).catch(() => false);
  }

  /** `code` is an expression of `element`. */
  #onElement<R>(role: string, name: Name, code: string): Promise<R> {
    const call = `Promise.resolve(${allOf(role, name)}[0]).then((element) => element && ${code})`;
    const probe = async (): Promise<string | undefined> =>
      ((await this.tab.run(expression(`${call}.then(JSON.stringify)`))) as string | undefined) ?? undefined;
    return this.#until(probe, `a usable ${role} named ${name}`).then(JSON.parse);
  }

  /** A probe that throws has usually met a page in the middle of loading, so it is tried again. */
  #until<T>(probe: () => Promise<T | undefined | false>, wanted: string, timeout?: number): Promise<T> {
    let lastError = '';
    const tolerant = (): Promise<T | undefined | false> =>
      probe().catch(async (error: unknown) => {
        if (await this.tab.isClosed()) throw new Error(`The page closed while waiting for ${wanted}.`);
        lastError = `\nLast error: ${error}`;
        return undefined;
      });
    return until(tolerant, async () => (await this.#failure(wanted)) + lastError, timeout);
  }

  async #failure(wanted: string): Promise<string> {
    return `Gave up waiting for ${wanted}. The page says: ${await this.text().catch(String)}`;
  }
}
