import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { assertGo } from './build.ts';
import { temporaryFolder } from './processes.ts';

function pathWithGo(version: string | undefined) {
  const folder = temporaryFolder('go');
  onTestFinished(folder.remove);
  const script = `#!/bin/sh\necho go version go${version} linux/amd64\n`;
  if (version) writeFileSync(join(folder.path, 'go'), script, { mode: 0o755 });
  return { PATH: folder.path };
}

test.each([
  { version: undefined, code: 'go-missing', says: /not found on PATH.*needs Go 1\.25\.0 or later/ },
  { version: '1.9.7', code: 'go-too-old', says: /Go 1\.9\.7 is too old.*needs Go 1\.25\.0 or later/ },
  { version: '1.24.11', code: 'go-too-old', says: /Go 1\.24\.11 is too old/ },
])('Go $version is refused with its reason', ({ version, code, says }) => {
  expect(() => assertGo(pathWithGo(version))).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(says) }),
  );
});

test.each(['1.25.0', '1.100.1'])('Go %s will do', (version) => {
  expect(() => assertGo(pathWithGo(version))).not.toThrow();
});
