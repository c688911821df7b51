import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import project from '../package.json' with { type: 'json' };

const ROOT = join(import.meta.dirname, '..');
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const exists = (path: string) => existsSync(join(ROOT, path));
const pagesIn = (folder: string) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, first = '']) => first);
const prose = (text: string) => text.replace(/^```[\s\S]*?^```/gm, '');
const linksIn = (text: string) => found(prose(text), /\]\(([^)\s]+)\)/g).filter((link) => !/^[a-z]+:/.test(link));

/** As GitHub makes them from headings. */
const anchorsIn = (text: string) =>
  found(prose(text), /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** A path with a placeholder, such as `<name>` or `*`, is checked up to there. */
const PATH = /(?<![\w./@-])((?:src|docs|devnet|e2e|scripts|bench|fuzz|demo|assets|\.ci)\/(?:[\w./-]*[\w/])?)/g;

const NAME_IN_FILE = /`(\w+)`\s+in\s+`(src\/[\w./-]+\.tsx?)`/g;

/** What `text` names that does not exist, if it stood in the file `page`. */
function brokenIn(page: string, text: string) {
  const links = linksIn(text).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !exists(target) || (anchor !== undefined && !anchorsIn(read(target)).includes(anchor));
  });
  const paths = found(text, PATH).filter((path) => !exists(path));
  const scripts = found(text, /npm run ([\w:-]+)/g).filter((name) => !(name in project.scripts));
  const names = [...text.matchAll(NAME_IN_FILE)]
    .filter(([, name, file = '']) => exists(file) && !new RegExp(`\\b${name}\\b`).test(read(file)))
    .map(([, name]) => name);
  return [...links, ...paths, ...scripts, ...names];
}

test.each([...pagesIn('.'), ...pagesIn('docs')])('every link, anchor, path, script and name in %s exists', (page) => {
  expect(brokenIn(page, read(page))).toEqual([]);
});

test('a broken link, anchor, path, script or name is found, and a sound one is not', () => {
  const sound =
    '[a](trust.md#roots-of-trust) [b](#first-steps) `src/core` `npm run build` `Fault` in `src/core/fault.ts`';
  const broken =
    '[a](gone.md) [b](trust.md#gone) [c](#gone) `src/gone.ts` `npm run gone` `Gone` in `src/core/fault.ts`';
  expect(brokenIn('docs/guide.md', `${sound} ${broken}`)).toEqual([
    'gone.md',
    'trust.md#gone',
    '#gone',
    'src/gone.ts',
    'gone',
    'Gone',
  ]);
});

test('the README links to every page', () => {
  expect(linksIn(read('README.md'))).toEqual(expect.arrayContaining(pagesIn('docs')));
});
