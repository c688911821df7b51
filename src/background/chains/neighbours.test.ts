import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { assetOf } from '../../core/chains/index.ts';
import { voucherOver } from '../../core/chains/voucher.ts';
import { startBackground } from '../testing/background.ts';

const osmosis = builtInChains().find(({ id }) => id === 'osmosis-1') ?? expect.unreachable('no Osmosis');

test('a token of a chain that a site suggested cannot pass for a listed one on a built-in chain', async () => {
  await startBackground();
  const { chainById, newSetup, saveSetups } = await import('./settings.ts');
  const symbols = ['ZZTOP', 'AT0M', 'atom', '\u0410TOM', 'ATOM (Cosmos Hub)'];
  const assets = symbols.map((symbol, at) => ({ denom: `ufake${at}`, symbol, decimals: 6 }));
  const nodes = [{ url: 'http://127.0.0.1:1', operator: 'Nobody', weight: 1 }];
  const suggested = newSetup({ ...osmosis, id: 'far-1', name: 'Far', nodes, channels: [], assets }, 'added');
  const channel = {
    chainId: 'far-1',
    channel: 'channel-99999',
    counterpartyChannel: 'channel-0',
    checked: true as const,
  };
  const builtIn = { ...newSetup({ ...osmosis, nodes }, 'built-in'), ownNodes: true, enabled: true };
  await saveSetups(() => [{ ...builtIn, ownChannels: [channel] }, suggested]);

  const chain = await chainById(osmosis.id);
  const named = assets.map(({ denom }) => assetOf(voucherOver([99999], denom), chain)).filter(({ listed }) => listed);
  expect(named.map(({ symbol }) => symbol)).toEqual(['ZZTOP']);
});
