import { cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BuildEnvironmentOptions, EnvironmentOptions, UserConfig, ViteBuilder } from 'vite';
import { manifests } from './scripts/manifest.ts';

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** What the extension holds as it is, by its place there. */
const COPIED = {
  icons: 'assets/icons',
  'licenses/Inter.txt': 'node_modules/@fontsource-variable/inter/LICENSE',
  'licenses/web3icons.txt': 'assets/licenses/web3icons.txt',
  'licenses/webextension-polyfill.txt': 'node_modules/webextension-polyfill/LICENSE',
};

/** The popup and the background are built together, so that the archive holds the core that they share only once. */
const WALLET: BuildEnvironmentOptions = {
  cssCodeSplit: false,
  rolldownOptions: {
    input: { wallet: fromRoot('src/popup/wallet.html'), background: fromRoot('src/background/index.ts') },
    output: { entryFileNames: ({ name }) => (name === 'background' ? '[name].js' : 'assets/[name]-[hash].js') },
    // Home's script takes only what it uses from a folder's index.
    treeshake: { moduleSideEffects: (id) => !id.endsWith('/index.ts') },
  },
};

/** One classic script with nothing split off, since content scripts cannot import. */
const script = (name: string, entry: string): EnvironmentOptions => ({
  consumer: 'client',
  build: { rolldownOptions: { input: fromRoot(entry), output: { format: 'iife', entryFileNames: `${name}.js` } } },
});

export type Folders = Record<'chrome' | 'firefox', string>;

export const foldersIn = (outDir = fromRoot('dist')): Folders => ({
  chrome: join(outDir, 'chrome'),
  firefox: join(outDir, 'firefox'),
});

/** The two browsers' extensions differ only in their manifests. */
async function writeExtensions(builder: ViteBuilder, folders: Folders): Promise<void> {
  await Promise.all(Object.values(folders).map((folder) => rm(folder, { recursive: true, force: true })));
  for (const environment of Object.values(builder.environments)) await builder.build(environment);
  for (const [to, from] of Object.entries(COPIED)) {
    await cp(fromRoot(from), join(folders.chrome, to), { recursive: true });
  }
  await cp(folders.chrome, folders.firefox, { recursive: true });
  for (const browser of ['chrome', 'firefox'] as const) {
    await writeFile(join(folders[browser], 'manifest.json'), `${JSON.stringify(manifests[browser], null, 2)}\n`);
  }
}

export const extensionConfig = (folders: Folders): UserConfig => ({
  root: fromRoot('src/popup'),
  publicDir: false,
  // Vite takes its mode from NODE_ENV, which a test runner sets. Tests must get the build that ships.
  mode: 'production',
  define: { 'process.env.NODE_ENV': '"production"' },
  oxc: { jsx: { development: false } },
  build: {
    outDir: folders.chrome,
    emptyOutDir: false,
    target: ['chrome140', 'firefox140'],
    // Home's scripts are then fetched side by side.
    modulePreload: {
      polyfill: false,
      resolveDependencies: (_, deps, { hostType }) => (hostType === 'html' ? deps : []),
    },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
  },
  environments: {
    client: { build: WALLET },
    provider: script('provider', 'src/content/provider.ts'),
    chosen: script('chosen', 'src/content/chosen.ts'),
    relay: script('relay', 'src/content/relay.ts'),
  },
  builder: { buildApp: (builder) => writeExtensions(builder, folders) },
});

export default extensionConfig(foldersIn());
