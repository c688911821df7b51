import { cp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type InlineConfig } from 'vite';
import { manifests } from './manifest.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FONT_LICENCE = join(ROOT, 'node_modules/@fontsource-variable/inter/LICENSE');

/** Each is one classic script with nothing split off, since content scripts cannot import. */
const SCRIPTS = {
  background: 'src/background/index.ts',
  provider: 'src/content/provider.ts',
  relay: 'src/content/relay.ts',
};

function bundle(root: string, outDir: string, options: InlineConfig['build']): Promise<unknown> {
  return build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    // Vite takes its mode from NODE_ENV, which a test runner sets. Tests must get the build that ships.
    mode: 'production',
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { development: false } },
    build: {
      outDir,
      emptyOutDir: false,
      target: ['chrome140', 'firefox140'],
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 1500,
      ...options,
    },
  });
}

/** Writes both browsers' unpacked extensions, which differ only in their manifests, and returns their folders. */
export async function buildExtension(outDir = join(ROOT, 'dist')): Promise<{ chrome: string; firefox: string }> {
  const folders = { chrome: join(outDir, 'chrome'), firefox: join(outDir, 'firefox') };
  await Promise.all(Object.values(folders).map((folder) => rm(folder, { recursive: true, force: true })));

  const popup = join(ROOT, 'src/popup');
  // Home's script takes only what it uses from a folder's index. The design system's index also brings the styles.
  const treeshake = { moduleSideEffects: (id: string) => !/(?<!\/ui)\/index\.ts$/.test(id) };
  await bundle(popup, folders.chrome, {
    cssCodeSplit: false,
    rolldownOptions: { input: join(popup, 'wallet.html'), treeshake },
  });
  for (const [name, entry] of Object.entries(SCRIPTS)) {
    const output = { format: 'iife', entryFileNames: `${name}.js` } as const;
    await bundle(ROOT, folders.chrome, { rolldownOptions: { input: join(ROOT, entry), output } });
  }
  await cp(join(ROOT, 'assets/icons'), join(folders.chrome, 'icons'), { recursive: true });
  await cp(FONT_LICENCE, join(folders.chrome, 'licenses/Inter.txt'));
  await cp(
    join(ROOT, 'node_modules/webextension-polyfill/LICENSE'),
    join(folders.chrome, 'licenses/webextension-polyfill.txt'),
  );
  await cp(folders.chrome, folders.firefox, { recursive: true });

  for (const browser of ['chrome', 'firefox'] as const) {
    await writeFile(join(folders[browser], 'manifest.json'), `${JSON.stringify(manifests[browser], null, 2)}\n`);
  }
  return folders;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await buildExtension();
  console.log('Built dist/chrome and dist/firefox.');
}
