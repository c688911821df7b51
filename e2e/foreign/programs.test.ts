import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { runCommand } from '../../devnet/command.ts';
import { PROGRAMS, WITH_INDEX } from '../../devnet/programs/catalog.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { rpc } from '../../devnet/rpc.ts';
import { fromHex, toBase64 } from '../../src/core/bytes.ts';
import { builtInChains } from '../../src/core/chains/built-in.ts';
import { readBalances } from '../../src/core/state/bank.ts';

async function startForTest(...args: Parameters<typeof startProgram>) {
  const chain = await startProgram(...args);
  onTestFinished(chain.stop);
  return chain;
}

function pay(chain: RealChain, ...flags: string[]) {
  const [from, to] = chain.accounts;
  return chain.tx(from, ['bank', 'send', from.address, to.address, `7${chain.denom}`, ...flags]);
}

describe.each(Object.keys(PROGRAMS))('%s', (name) => {
  let chain: RealChain;
  beforeAll(async () => {
    chain = await startProgram(name);
  });
  afterAll(() => chain?.stop());

  test('the wallet’s client proves the balance that the command line made', async () => {
    const { address } = await chain.fundedAccount(1_234_567n);
    const client = clientOf(chain);
    onTestFinished(() => client.light.close());
    const { value, basis } = await client.read((state) => readBalances(state, address));
    expect([value.coins, basis.kind]).toMatchObject([[{ denom: chain.denom, amount: 1_234_567n }], 'proven']);
    expect(await chain.balances(address, basis.height)).toEqual({ [chain.denom]: 1_234_567n });
  });

  test('the command line proposes, votes and reads rewards', async () => {
    const { address } = chain.validator.account;
    const id = await chain.propose('A title');
    expect(id).toBe(1n);
    const { gasUsed, gasWanted } = await chain.tx(chain.validator.account, ['gov', 'vote', String(id), 'yes']);
    expect(gasUsed > 0n && gasUsed < gasWanted).toBe(true);
    expect((await chain.rewards(address))[chain.denom]).toBeGreaterThan(0n);
  });

  test.runIf(process.platform === 'linux')('it listens and connects only on loopback', async () => {
    const all = await runCommand('ss', ['--no-header', '--tcp', '--udp', '--all', '--numeric', '--processes']);
    const sockets = all.split('\n').flatMap((line) => (line.includes(`pid=${chain.pid},`) ? [line.split(/\s+/)] : []));
    expect(sockets.filter(([, state]) => state === 'LISTEN')).toHaveLength(name === 'celestia' ? 4 : 2);
    for (const [, state, , , local, peer] of sockets) {
      expect(local).toMatch(/^127\.0\.0\.1:/);
      if (state !== 'LISTEN') expect(peer).toMatch(/^127\.0\.0\.1:/);
    }
  });

  test('once stopped, its process is gone', async () => {
    await chain.stop();
    expect(() => process.kill(chain.pid, 0)).toThrow('ESRCH');
  });
});

test.each(['gaia', 'celestia', 'injective'] as const)('%s has the settings of its built-in chain', (name) => {
  const { chainId, prefix, token } = PROGRAMS[name];
  expect(builtInChains().find(({ id }) => id === chainId)).toMatchObject({
    prefix,
    stakeDenom: token.denom,
    assets: expect.arrayContaining([{ denom: token.denom, symbol: token.symbol, decimals: token.decimals }]),
  });
});

test('celestia keeps an index and block results only when it is told to', async () => {
  const [stock, indexed] = await Promise.all([
    startForTest('celestia'),
    startForTest('celestia', { settings: WITH_INDEX }),
  ]);
  const lookUp = async (chain: RealChain) => {
    const { hash, height } = await pay(chain);
    return Promise.allSettled([
      rpc(chain.nodes[0], 'tx', { hash: toBase64(fromHex(hash)) }),
      rpc(chain.nodes[0], 'block_results', { height: String(height) }),
    ]);
  };
  expect(await lookUp(stock)).toMatchObject([
    { reason: { message: expect.stringContaining('indexing is disabled') } },
    { reason: { message: expect.stringContaining('not persisting') } },
  ]);
  expect(await lookUp(indexed)).toMatchObject([
    { value: { tx_result: { code: 0 } } },
    { value: { txs_results: [{ code: 0 }] } },
  ]);
});

test('two gaia chains run side by side, each with its own id and market price', async () => {
  const cheap = await startForTest('gaia');
  const mnemonics = cheap.accounts.map(({ mnemonic }) => mnemonic);
  const dear = await startForTest('gaia', { chainId: 'dear-1', gasPrice: '0.5', mnemonics });
  expect(dear.accounts).toEqual(cheap.accounts);
  expect(await rpc(dear.nodes[0], 'status')).toMatchObject({ node_info: { network: 'dear-1' } });
  expect(await dear.query('feemarket', 'gas-price', 'uatom')).toMatchObject({
    price: { amount: '0.500000000000000000' },
  });

  await pay(cheap, '--gas-prices', '0.03uatom');
  await expect(pay(dear, '--gas-prices', '0.03uatom')).rejects.toThrow('insufficient fee');
  await pay(dear);
});
