import { join } from 'node:path';
import { assertGo, FLAGS, SOURCES } from '../devnet/build.ts';
import { runCommand } from '../devnet/command.ts';

/** With the chain's own flags, so that Go has little to do but link. */
export async function buildGoBaseline(folder: string): Promise<string> {
  assertGo();
  const program = join(folder, 'baseline');
  const env = { CGO_ENABLED: '0', GOWORK: 'off' };
  await runCommand('go', ['-C', SOURCES, 'build', ...FLAGS, '-o', program, './baseline'], { env });
  return program;
}
