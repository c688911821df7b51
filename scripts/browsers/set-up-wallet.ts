import type { DevnetFacts } from '../../devnet/facts.ts';
import { fromHex } from '../../src/core/bytes.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import type { Page } from './page.ts';

/** Tells the wallet of a local chain, pinned to its first blocks, through the route that its own screen uses. */
export async function addLocalChain(wallet: Page, chain: Chain, { trust }: Pick<DevnetFacts, 'trust'>): Promise<void> {
  await wallet.call('chains.add', { chain, checkpoint: { height: BigInt(trust.height), hash: fromHex(trust.hash) } });
}
