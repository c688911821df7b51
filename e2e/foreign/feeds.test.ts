import { expect, onTestFinished, test } from 'vitest';
import { startProxy } from '../../devnet/liar/proxy.ts';
import { startProgram } from '../../devnet/programs/launch.ts';
import { connect } from '../../src/cli/library.ts';
import { startEventStripper } from '../support/feeds.ts';
import { optionsFor, rpc } from '../support/gateway.ts';

test('on SDK 0.45, a node that strips all events hides nothing', { timeout: 900_000 }, async () => {
  const chain = await startProgram('sdk-0.45');
  onTestFinished(chain.stop);
  const [from] = chain.accounts;
  const { address } = await chain.fundedAccount(1n);
  const { height, hash } = await chain.tx(from, [
    'bank',
    'send',
    from.address,
    address,
    `7${chain.denom}`,
    '--note',
    'user 42',
  ]);

  async function blockThrough(proxy) {
    const gateway = await connect({ ...optionsFor(chain), nodes: [proxy.url] });
    onTestFinished(proxy.stop);
    for await (const block of gateway.watchTransfers('all', { after: height - 1n })) {
      gateway.close();
      return { block, said: JSON.stringify(await rpc(proxy.url, 'block_results', { height: `${height}` })) };
    }
  }
  const script = { conduct: {}, latencyMs: 0, requests: [] };
  const honest = await blockThrough({ ...script, ...(await startProxy(chain.nodes[0], script)) });
  const stripped = await blockThrough(await startEventStripper(chain.nodes[0]));
  expect(stripped.block).toEqual(honest.block);
  // This version writes its events in base64.
  expect([honest, stripped].map(({ said }) => said.includes(btoa(address)))).toEqual([true, false]);

  const { basis, changes, transfers } = stripped.block;
  expect([basis, changes.map((change) => change.address)]).toEqual([
    'proven',
    expect.arrayContaining([from.address, address]),
  ]);
  for (const { address: owner, denom, before, after } of changes) {
    const said = await Promise.all([height - 1n, height].map((at) => chain.balances(owner, at)));
    expect([before, after]).toEqual(said.map((coins) => coins[denom] ?? 0n));
  }
  expect(transfers.filter((each) => each.address === address)).toMatchObject([
    { kind: 'send', direction: 'credit', amount: 7n, hash, sender: from.address, memo: 'user 42' },
  ]);
});
