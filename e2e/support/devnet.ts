import { inject } from 'vitest';
import { type Driver, drive } from '../../devnet/driver.ts';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { type Devnet, type DevnetOptions, startDevnet } from '../../devnet/launch.ts';

export type TestChain = DevnetFacts & Driver;
export type PrivateChain = Devnet & Driver;

const facts = inject('devnet');

/** Fails on use and not on import, so that a test with chains of its own can take the other helpers. */
const absent = new Proxy({} as TestChain, {
  get() {
    throw new Error('Only tests in e2e/chain, e2e/browser and e2e/dapps have the shared local chain.');
  },
});

/** The chain that all test files share. Use fresh accounts on it, and leave its validators and parameters alone. */
export const devnet: TestChain = facts ? drive(facts) : absent;

/** A chain for a test that disturbs it. The test stops it. */
export async function privateDevnet(options?: DevnetOptions): Promise<PrivateChain> {
  return drive(await startDevnet(options));
}
