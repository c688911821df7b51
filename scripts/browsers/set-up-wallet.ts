import type { DevnetFacts } from '../../devnet/facts.ts';
import { checkpointOf } from '../../devnet/wallet-chain.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import type { Page } from './page.ts';

/** Tells the wallet of a local chain, pinned to its first blocks, through the route that its own screen uses. */
export async function addLocalChain(wallet: Page, chain: Chain, facts: Pick<DevnetFacts, 'trust'>): Promise<void> {
  await wallet.call('chains.add', { chain, checkpoint: checkpointOf(facts) });
}
