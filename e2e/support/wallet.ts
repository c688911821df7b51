import type { DevnetFacts } from '../../devnet/facts.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import { type Browser, type BrowserName, launch, type Page } from './browser.ts';
import { devnet } from './devnet.ts';

export const PASSWORD = 'correct horse battery';

interface Contents {
  phrase: string;
  /** The shared local chain if left out. `chain` changes what the wallet is told of one, such as its nodes. */
  chains?: { facts: DevnetFacts; chain?: Partial<Chain> }[];
}

/** A browser whose wallet holds a phrase and local chains, unlocked and open at its home screen. */
export async function walletWith(
  name: BrowserName,
  { phrase, chains = [{ facts: devnet }] }: Contents,
): Promise<{ browser: Browser; page: Page }> {
  const browser = await launch(name);
  const page = await browser.openWallet('/');
  await page.call('keyring.create', { password: PASSWORD, source: { kind: 'phrase', phrase } });
  for (const { facts, chain } of chains) await addLocalChain(page, walletChain(facts, chain), facts);
  await page.go('/');
  await page.reload();
  return { browser, page };
}
