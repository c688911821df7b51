import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ignore } from '../../src/core/promises.ts';
import { type BrowserName, ensureBrowser } from '../browsers.ts';
import type { Engine, EngineOptions } from './engine.ts';
import { Page } from './page.ts';
import { until } from './until.ts';

const POPUP = { width: 360, height: 600 };
const BUILDS = { chromium: '../../dist/chrome', firefox: '../../dist/firefox' };

export interface LaunchOptions extends Pick<EngineOptions, 'camera' | 'others'> {
  /** Holds the profile and the downloads. */
  folder: string;
  headless?: boolean;
  /** The folder of a built extension, if not the one in dist/. */
  extension?: string;
}

/** Each engine is loaded only when it is wanted: both libraries are slow to import. */
async function startEngine(name: BrowserName, options: EngineOptions): Promise<Engine> {
  return name === 'chromium'
    ? (await import('./chromium.ts')).launchChromium(options)
    : (await import('./firefox.ts')).launchFirefox(options);
}

/** Chromium or Firefox with the built wallet in it. It can reach nothing but loopback. */
export class Browser {
  #engine: Engine;
  readonly #options: EngineOptions;

  private constructor(
    readonly name: BrowserName,
    engine: Engine,
    options: EngineOptions,
  ) {
    this.#engine = engine;
    this.#options = options;
  }

  static async launch(name: BrowserName, given: LaunchOptions): Promise<Browser> {
    const { folder, headless = true, extension, camera, others } = given;
    const options = {
      program: ensureBrowser(name),
      extension: extension ?? fileURLToPath(new URL(BUILDS[name], import.meta.url)),
      profile: join(folder, 'profile'),
      downloads: join(folder, 'downloads'),
      headless,
      camera,
      others,
    };
    for (const path of [options.profile, options.downloads]) mkdirSync(path, { recursive: true });
    return new Browser(name, await startEngine(name, options), options);
  }

  /** The extension's origin. */
  get origin(): string {
    return this.#engine.origin;
  }

  get profile(): string {
    return this.#options.profile;
  }

  /** Settles when the browser is gone, whoever closed it. */
  get closed(): Promise<void> {
    return this.#engine.closed;
  }

  async open(url: string): Promise<Page> {
    const page = new Page(await this.#engine.newTab(url));
    await page.loaded();
    return page;
  }

  /** Opens a screen of the wallet in a tab, which is the size of the popup when there is no display. */
  async openWallet(path = '/'): Promise<Page> {
    const page = await this.open(`${this.origin}/wallet.html#${path}`);
    if (this.#options.headless) await page.tab.resize(POPUP.width, POPUP.height);
    return page;
  }

  /** The open pages whose URL matches. Does not wait. */
  async pages(url: RegExp): Promise<Page[]> {
    const pages = (await this.#engine.tabs()).map((tab) => new Page(tab));
    const urls = await Promise.all(pages.map((page) => page.url().catch(ignore)));
    return pages.filter((_, index) => urls[index] !== undefined && url.test(urls[index]));
  }

  /** Waits for a page that the extension opens by itself. */
  waitForPage(url: RegExp): Promise<Page> {
    return until(
      async () => (await this.pages(url)).at(-1),
      () => `No page opened at ${url}.`,
    );
  }

  async approval(): Promise<Page> {
    const page = await this.waitForPage(/-extension:.*#\/approv/);
    if (this.#options.headless) await page.tab.resize(POPUP.width, POPUP.height);
    return page;
  }

  /** Gives the file that `action` saves. */
  async download(action: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer }> {
    const { downloads } = this.#options;
    for (const old of readdirSync(downloads)) rmSync(join(downloads, old));
    await action();
    const finished = (): string | undefined => {
      const [name, ...others] = readdirSync(downloads);
      const size = name && statSync(join(downloads, name), { throwIfNoEntry: false })?.size;
      return size && others.length === 0 && !name.endsWith('.part') ? name : undefined;
    };
    const name = await until(finished, () => 'No file was saved.');
    return { name, bytes: readFileSync(join(downloads, name)) };
  }

  /** Stops the background as the browser does when it is idle. The next message or alarm starts it afresh. */
  stopBackground(): Promise<void> {
    return this.#engine.stopBackground();
  }

  /** The URL of each request that the background has made since the browser started. */
  backgroundRequests(): Promise<string[]> {
    return this.#engine.backgroundRequests();
  }

  /** Quits, and starts again on the same profile. Pages from before are gone. */
  async restart(): Promise<void> {
    await this.#engine.close();
    this.#engine = await startEngine(this.name, this.#options);
  }

  close(): Promise<void> {
    return this.#engine.close();
  }
}
