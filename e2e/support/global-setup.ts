import { existsSync, readFileSync } from 'node:fs';
import type { TestProject } from 'vitest/node';
import type { DevnetFacts } from '../../devnet/facts.ts';

declare module 'vitest' {
  interface ProvidedContext {
    devnet: DevnetFacts | undefined;
  }
}

/** The chain that `SEXTANT_DEVNET` names by its `chain.json`. */
async function runningDevnet(file: string): Promise<DevnetFacts> {
  const { trustRootOf } = await import('../../devnet/rpc.ts');
  const facts: DevnetFacts | undefined = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  const root = facts && (await trustRootOf(facts.nodes[0] as string).catch(() => undefined));
  if (!facts || root?.hash !== facts.trust.hash) {
    throw new Error(`SEXTANT_DEVNET names ${file}, but that chain is not running. Unset it, or run "npm run devnet".`);
  }
  return facts;
}

/** Vitest calls this once for each project that has tests to run. They all share the first one's chain. */
export default async function setup(project: TestProject): Promise<(() => Promise<void>) | undefined> {
  if (['browser', 'dapps', 'foreign'].includes(project.name))
    await (await import('./browser-setup.ts')).prepareBrowsers();
  if (!['browser', 'dapps', 'chain'].includes(project.name)) return;
  if (project.getProvidedContext().devnet) return;
  const root = project.vitest.getRootProject();
  if (process.env.SEXTANT_DEVNET) {
    root.provide('devnet', await runningDevnet(process.env.SEXTANT_DEVNET));
    return;
  }
  const { factsOf, startDevnet } = await import('../../devnet/launch.ts');
  const devnet = await startDevnet({ progress: console.log });
  root.provide('devnet', factsOf(devnet));
  return devnet.stop;
}
