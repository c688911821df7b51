/** The few things that Playwright and Puppeteer must each supply. The rest of the driver is written once, on top. */
export interface Engine {
  /** `chrome-extension://…` or `moz-extension://…`. */
  origin: string;
  newTab(url: string): Promise<Tab>;
  /** Every open page, with the windows that the extension opened. The same page is always the same object. */
  tabs(): Promise<Tab[]>;
  stopBackground(): Promise<void>;
  /** The URL of each request that the background has made, oldest first. */
  backgroundRequests(): Promise<string[]>;
  /** Settles when the browser is gone, whoever closed it. */
  closed: Promise<void>;
  close(): Promise<void>;
}

export interface Tab {
  /** Runs an expression in the page's own world, and awaits it. */
  run(source: string): Promise<unknown>;
  focus(): Promise<void>;
  click(x: number, y: number): Promise<void>;
  insertText(text: string): Promise<void>;
  press(key: string): Promise<void>;
  resize(width: number, height: number): Promise<void>;
  useScheme(scheme: 'light' | 'dark'): Promise<void>;
  screenshot(): Promise<Uint8Array>;
  /** Each accessibility violation, in a line. Only Chromium can tell. */
  audit?(): Promise<string[]>;
  isClosed(): Promise<boolean>;
  close(): Promise<void>;
}

export interface EngineOptions {
  program: string;
  /** The folder of the built extension. */
  extension: string;
  /** The folders of other extensions, which Firefox installs before and after it. Chrome orders all by their IDs. */
  others?: { before?: string; after?: string };
  profile: string;
  downloads: string;
  headless: boolean;
  /** A Y4M file that the browser's camera plays. Only Chromium can. */
  camera?: string;
}

/** Calls `make` once for each key. */
export function memoize<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const made = new WeakMap<K, V>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as V;
  };
}
