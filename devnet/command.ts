import { execFile } from 'node:child_process';

const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;

/** Runs a program to its end and gives what it printed. A failure quotes its complaint. */
export function runCommand(
  command: string,
  args: string[],
  { env, input = '' }: { env?: NodeJS.ProcessEnv; input?: string } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { env: { ...process.env, ...env }, maxBuffer: MAX_OUTPUT_BYTES };
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (error) reject(new Error(`${command} ${args.join(' ')} failed: ${stderr.trim() || error.message}`));
      // A few of the SDK's commands print their answer to stderr.
      else resolve((stdout || stderr).trim());
    });
    // A program that reads no input may be gone before it is written.
    child.stdin?.on('error', () => {}).end(input);
  });
}
