import { expect, test } from 'vitest';
import project from '../../package.json' with { type: 'json' };
import { readSources, violationsIn } from './check.ts';
import { GUARDS } from './table.ts';

const sources = readSources();
const guarded = Object.fromEntries(GUARDS.map(({ file }) => [file, sources[file]]));
const check = (file, text) => violationsIn({ ...guarded, [file]: text });

test('the sources keep to the table, and lint checks that they do', () => {
  expect(Object.keys(sources).length).toBeGreaterThan(300);
  expect(violationsIn(sources)).toEqual([]);
  expect(project.scripts.lint).toContain('tsx scripts/layers/check.ts');
});

const PROVEN = 'only core/proofs may import provenReading';

test.each([
  ['core/proto/x.ts', "import { a } from '../ibc/follow.ts';", 'core/proto may not import core/ibc'],
  ['core/proto/cosmos/x.ts', "export * from '../../ibc/follow.ts';", 'core/proto may not import core/ibc'],
  ['core/light/x.ts', "import 'node:fs';", 'core/light may not import node:fs'],
  ['core/tx/x.ts', "import { a } from '../keys/testing/signers.ts';", 'only tests may import'],
  ['background/send/x.ts', "import { provenReading as a } from '../../core/proofs/reading.ts';", PROVEN],
  ['background/x.ts', "import * as all from '../core/proofs/reading.ts';", PROVEN],
  ['background/x.ts', "await import('../core/proofs/reading.ts');", PROVEN],
  ['background/x.ts', "import { provenReading } from '../core/proofs/reading.js';", 'own extension'],
  ['background/x.ts', "import { seal } from '../core/light/trusted-header.ts';", 'only core/light may import seal'],
  ['core/proofs/index.ts', "export * from './reading.ts';", 'may not be exported again'],
  ['core/light/index.ts', "import { seal } from './trusted-header.ts'; export { seal };", 'may not be exported again'],
  [
    'background/send/x.ts',
    "import { signWith } from '../keyring/addresses.ts';",
    'only background/signing may import signWith',
  ],
  ['core/tx/x.ts', "import { a } from '../prices/value.ts';", 'core/tx may not import core/prices'],
  ['background/signing/x.ts', "import { a } from '../../core/prices/judge.ts';", 'may not import core/prices'],
  ['background/send/x.ts', "import { a } from '../prices/list.ts';", 'may not import background/prices'],
  ['popup/approval/x.ts', "import { a } from '../prices/use-prices.ts';", 'may not import popup/prices'],
  ['background/keyring/x.ts', "import { a } from '../send/jobs.ts';", 'may not import background/send'],
  ['background/x.ts', 'await import(name);', 'in plain text'],
  ['background/x.ts', "import a from 'protobufjs';", 'may not import protobufjs'],
  ['background/api.ts', "import { routes } from './routes.ts';", 'may not import background/routes.ts'],
  ['content/x.ts', "import type { A } from '../cli/api.ts';", 'content may not import cli'],
  ['content/x.ts', "import browser from 'webextension-polyfill';", 'content may not import webextension-polyfill'],
  ['shared/x.ts', "import type { A } from '../cli/api.ts';", 'shared may not import cli'],
  ['popup/send/x.tsx', "import { a } from '../ibc/index.ts';", 'popup/send may not import popup/ibc'],
  ['popup/home/x.tsx', "import { a } from '../../core/nodes/index.ts';", 'popup/home may not import core/nodes'],
  ['core/new/x.ts', '', 'its folder has no row'],
  ['new/x.ts', '', 'its folder has no row'],
  ['loose.ts', '', 'its folder has no row'],
  ['core/proofs/reading.ts', 'export const renamed = 1;', 'it guards provenReading'],
])('%s may not hold `%s`', (file, text, reason) => {
  expect(check(file, text)).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['core/ibc/x.ts', "import * as p from '../proto/index.ts';"],
  ['core/proofs/x.ts', "import { provenReading } from './reading.ts';"],
  ['core/light/x.ts', "import { seal } from './trusted-header.ts';"],
  ['background/keyring/x.ts', "import { seal } from '../../core/keys/vault.ts';"],
  ['background/x.ts', "import type { Reading } from '../core/proofs/reading.ts';"],
  ['background/api.ts', "import type { routes } from './routes.ts';"],
  ['content/x.ts', "import { a } from '../shared/page-wire.ts'; // import '../cli/main.ts';"],
  ['popup/ibc/x.tsx', "import { a } from '../send/index.ts';"],
])('%s may hold `%s`', (file, text) => {
  expect(check(file, text)).toEqual([]);
});
