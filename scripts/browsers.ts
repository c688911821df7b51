import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram, isDebian, isProgram, isRoot, run } from './system-programs.ts';

const BROWSER_NAMES = ['chromium', 'firefox'] as const;
export type BrowserName = (typeof BROWSER_NAMES)[number];

const FIREFOX_DOWNLOADS = fileURLToPath(new URL('../.cache/browsers', import.meta.url));
const require = createRequire(import.meta.url);

interface Source {
  setting: string;
  commands: string[];
  /** Where an installer or the test tool's download puts it, off PATH. */
  places(): string[];
  debianPackage: string;
  /** Node's arguments for the test tool's own download. */
  download(): string[];
  advice: string;
}

const SOURCES: Record<BrowserName, Source> = {
  chromium: {
    setting: 'SEXTANT_CHROMIUM',
    // Branded Chrome is left out: it ignores --load-extension.
    commands: ['chromium', 'chromium-browser'],
    places: () => ['/Applications/Chromium.app/Contents/MacOS/Chromium', chromium.executablePath()],
    debianPackage: 'chromium',
    download: () => [join(dirname(require.resolve('playwright-core')), 'cli.js'), 'install', '--no-shell', 'chromium'],
    advice: 'Chromium or Chrome for Testing 140 or later (Debian: sudo apt-get install chromium)',
  },
  firefox: {
    setting: 'SEXTANT_FIREFOX',
    commands: ['firefox-esr', 'firefox'],
    places: () => [
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
      ...downloadedFirefoxes(),
    ],
    debianPackage: 'firefox-esr',
    download: () => [
      join(dirname(createRequire(require.resolve('puppeteer-core')).resolve('@puppeteer/browsers')), 'main-cli.js'),
      ...['install', 'firefox@stable', '--path', FIREFOX_DOWNLOADS],
    ],
    advice: 'Firefox 140 or later (Debian: sudo apt-get install firefox-esr)',
  },
};

function downloadedFirefoxes(): string[] {
  const folder = join(FIREFOX_DOWNLOADS, 'firefox');
  const programs = ['firefox/firefox', 'Firefox.app/Contents/MacOS/firefox', 'core/firefox.exe'];
  return (existsSync(folder) ? readdirSync(folder) : []).flatMap((build) =>
    programs.map((program) => join(folder, build, program)),
  );
}

/** The browser named by its setting, else the first on PATH, else one in a usual place. */
export function findBrowser(name: BrowserName, env: NodeJS.ProcessEnv = process.env): string | undefined {
  const { setting, commands, places } = SOURCES[name];
  const chosen = env[setting];
  if (chosen) {
    if (!isProgram(chosen)) throw new Error(`${setting} is set to ${chosen}, which is not a program.`);
    return chosen;
  }
  return findProgram(commands, places(), env);
}

/** The browsers to use: both, unless `SEXTANT_BROWSER` names one. */
export function chosenBrowsers(env: NodeJS.ProcessEnv = process.env): BrowserName[] {
  const chosen = BROWSER_NAMES.filter((name) => (env.SEXTANT_BROWSER || name) === name);
  if (chosen.length === 0) throw new Error(`SEXTANT_BROWSER must be ${BROWSER_NAMES.join(' or ')}.`);
  return chosen;
}

/** Where one browser will do, one that is already there. */
export function preferredBrowser(env: NodeJS.ProcessEnv = process.env): BrowserName {
  const chosen = chosenBrowsers(env);
  return chosen.find((name) => findBrowser(name, env)) ?? (chosen[0] as BrowserName);
}

/** Finds the browser, installing it first if it is missing. Throws with what to install when that fails. */
export function ensureBrowser(name: BrowserName): string {
  const present = findBrowser(name);
  if (present) return present;

  const { debianPackage, download, advice, setting } = SOURCES[name];
  if (isRoot() && isDebian()) {
    console.log(`Installing ${debianPackage} with apt-get…`);
    run('apt-get', ['update', '-q']);
    run('apt-get', ['install', '-qy', '--no-install-recommends', debianPackage, 'fonts-dejavu-core']);
  }
  if (!findBrowser(name)) {
    console.log(`Downloading ${name}…`);
    run(process.execPath, download());
  }
  const installed = findBrowser(name);
  if (!installed) throw new Error(`Could not install ${name}. Install ${advice}, or set ${setting} to its path.`);
  return installed;
}
