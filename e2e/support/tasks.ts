import { expect } from 'vitest';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { checkpointOf } from '../../devnet/wallet-chain.ts';
import type { Page } from './browser.ts';

// A person's whole tasks, for tests that are about a chain and not about a screen. Each that sends a transaction
// follows it to its proven success, and gives its hash.

/** Switches a built-in chain on with its own settings, once local nodes have taken the place of all of its own. */
export async function useBuiltInChain(page: Page, facts: Pick<DevnetFacts, 'chainId' | 'nodes' | 'trust'>) {
  const { chainId, nodes } = facts;
  const urls = async () => (await page.call('chains.get', { chainId })).chain.nodes.map(({ url }) => url);
  const listed = await urls();
  for (const url of nodes) await page.call('nodes.add', { chainId, url });
  for (const url of listed) await page.call('nodes.remove', { chainId, url });
  expect(await urls()).toEqual(nodes);
  await page.call('chains.switch', { chainId, enabled: true });
  await page.call('trust.pin', { chainId, checkpoint: checkpointOf(facts) });
}

async function confirm(page: Page): Promise<string> {
  await page.click('button', 'Confirm');
  await page.waitForText('Proven to have succeeded');
  return new URLSearchParams((await page.url()).split('?').at(-1)).get('hash') ?? '';
}

export async function changeStake(
  page: Page,
  { chainId, validator }: { chainId: string; validator: string },
  action: 'Stake' | 'Unstake',
  amount: string,
): Promise<string> {
  await page.go(`/stake/validator?chainId=${chainId}&address=${validator}`);
  await page.click('button', action);
  await page.fill('Amount', amount);
  await page.click('button', 'Review');
  return confirm(page);
}

export async function claimRewards(page: Page): Promise<string> {
  await page.go('/stake');
  await page.click('button', 'Claim');
  await page.click('button', 'Claim all');
  return confirm(page);
}

export async function voteYes(page: Page, chainId: string, id: bigint): Promise<string> {
  await page.go(`/proposal?chainId=${chainId}&id=${id}`);
  await page.click('button', 'Vote');
  await page.click('button', /^Yes/);
  return confirm(page);
}
