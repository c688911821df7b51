// Compiles what npm installs. Every library is bundled, cut to what is used, so the package has no dependencies.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const OUT = join(ROOT, 'dist/npm');

async function bundle(source: string, file: string): Promise<void> {
  await build({
    root: ROOT,
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    // `ws` does without these two where they are not installed.
    ssr: { noExternal: true, external: ['bufferutil', 'utf-8-validate'] },
    build: {
      ssr: source,
      target: 'node20',
      outDir: OUT,
      emptyOutDir: false,
      license: { fileName: `licenses/${file}.md` },
      rolldownOptions: {
        output: { format: file.endsWith('.mjs') ? 'es' : 'cjs', entryFileNames: file, codeSplitting: false },
      },
    },
  });
}

const RELATIVE_IMPORT = /(?<=['"])(\.\.?\/[^'"]+)\.ts(?=['"])/g;

/** Those that the library's own declarations lead to, once for `import` and once for `require`. */
function writeTypes(): void {
  const emitted = mkdtempSync(join(tmpdir(), 'sextant-types-'));
  try {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '-p', join(ROOT, 'src/cli/tsconfig.types.json'), '--outDir', emitted], {
      stdio: 'inherit',
    });
    const reached = new Set(['cli/library', 'shared/window']);
    for (const name of reached) {
      const text = readFileSync(join(emitted, `${name}.d.ts`), 'utf8');
      for (const [, path = ''] of text.matchAll(RELATIVE_IMPORT)) reached.add(join(dirname(name), path));
      const target = join(OUT, 'types', name);
      mkdirSync(dirname(target), { recursive: true });
      for (const kind of ['m', 'c'])
        writeFileSync(`${target}.d.${kind}ts`, text.replace(RELATIVE_IMPORT, `$1.${kind}js`));
    }
  } finally {
    rmSync(emitted, { recursive: true });
  }
}

rmSync(OUT, { recursive: true, force: true });
await bundle('src/cli/main.ts', 'sextant.cjs');
await bundle('src/cli/library.ts', 'library.mjs');
await bundle('src/cli/library.ts', 'library.cjs');
writeTypes();
// `sextant/window` is only types, and may be imported like any module.
writeFileSync(join(OUT, 'window.cjs'), '');
