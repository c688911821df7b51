import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { drive } from '../../devnet/driver.ts';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { startDevnet } from '../../devnet/launch.ts';
import { startNetwork } from '../../devnet/network.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { heightOf, rpc } from '../../devnet/rpc.ts';
import { devnet, privateDevnet } from '../support/devnet.ts';
import { QUICK, transfer, voucherDenom } from '../support/ibc.ts';

const answers = (node: string) =>
  heightOf(node).then(
    () => true,
    () => false,
  );

/** Runs the command with a temporary folder of its own, in which its leftovers would show. */
async function launch(command: string, args: (file: string) => string[]) {
  const folder = temporaryFolder('launcher');
  const [file, scratch] = [join(folder.path, 'chain.json'), join(folder.path, 'tmp')];
  mkdirSync(scratch);
  const child = spawn(command, args(file), { stdio: 'ignore', env: { ...process.env, TMPDIR: scratch } });
  onTestFinished(() => void child.kill());
  await expect.poll(() => existsSync(file), { timeout: 150_000 }).toBe(true);
  const facts: DevnetFacts = JSON.parse(readFileSync(file, 'utf8'));
  const leftovers = async () => ({
    file: existsSync(file),
    data: readdirSync(scratch).filter((name) => name.startsWith('sextant-')).length,
    nodes: (await Promise.all(facts.nodes.map(answers))).filter(Boolean).length,
  });
  expect(await leftovers()).toEqual({ file: true, data: 1, nodes: 4 });
  return { child, facts, leftovers };
}

test('the launcher runs beside another chain, describes itself, and ends when npm is stopped', async () => {
  // Through npm and its shell like `npm run devnet`, but without the step that could reinstall packages under us.
  const script = (file: string) => ['exec', '--offline', '--call', `tsx devnet/main.ts --out "${file}" && true`];
  const { child, facts, leftovers } = await launch('npm', script);
  expect(facts).toMatchObject({ version: 1, chainId: 'sextant-1', denom: 'usxt' });
  expect(facts.accounts[0]?.mnemonic.split(' ')).toHaveLength(12);
  for (const node of facts.nodes) {
    expect(devnet.nodes).not.toContain(node);
    const status = await rpc(node, 'status');
    const loopback = expect.stringMatching(/^tcp:\/\/127\.0\.0\.1:/);
    expect(status).toMatchObject({ node_info: { listen_addr: loopback, other: { rpc_address: loopback } } });
    const block = await rpc(node, 'block', { height: String(facts.trust.height) });
    expect(block).toMatchObject({ block_id: { hash: facts.trust.hash } });
  }

  child.kill('SIGTERM');
  await expect.poll(leftovers).toEqual({ file: false, data: 0, nodes: 0 });
  await devnet.waitForBlocks(1);
});

test('a launcher that is killed outright leaves nothing behind', async () => {
  const { child, leftovers } = await launch(process.execPath, (file) => [
    '--import',
    'tsx',
    'devnet/main.ts',
    '--out',
    file,
  ]);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await expect.poll(leftovers).toEqual({ file: false, data: 0, nodes: 0 });
});

test('a chain takes its options, goes on without a small validator, takes it back, and stops cleanly', async () => {
  const chain = await privateDevnet({
    chainId: 'other-7',
    prefix: 'other',
    validators: [900_000_000n, 100_000_000n],
    idleValidators: 2,
    unbondingSeconds: 600,
    editGenesis: (genesis) => Object.assign(genesis.app_state.staking.params, { max_entries: 3 }),
  });
  onTestFinished(chain.stop);
  const { params } = await chain.cli.query('staking', 'params');
  expect(params).toMatchObject({ unbonding_time: '10m0s', max_entries: 3 });
  const { validators } = await chain.rpc<{ validators: { voting_power: string }[] }>('validators');
  expect(validators.map(({ voting_power }) => voting_power)).toEqual(['900', '100', '1', '1']);

  await chain.stopNode(1);
  expect(await answers(chain.nodes[1])).toBe(false);
  const { height } = await chain.fund(chain.newAccount().address);
  await chain.startNode(1);
  await expect.poll(() => heightOf(chain.nodes[1])).toBeGreaterThan(height);

  await chain.stop();
  expect(await Promise.all(chain.nodes.map(answers))).toEqual([false, false]);
  expect(existsSync(chain.folder)).toBe(false);
});

test('a node that cannot start says why', async () => {
  const starting = startDevnet({
    validators: 1,
    editGenesis: (genesis) => Object.assign(genesis, { chain_id: '' }),
  });
  await expect(starting).rejects.toThrow(/Node 0 of sextant-1 ended unexpectedly.*chain.id/is);
});

test('the network’s relayer carries tokens over the channel that the wallet is told of', async () => {
  const network = await startNetwork(() => {}, QUICK);
  onTestFinished(network.stop);
  await network.linked;
  const [first, second] = network.devnets.map(drive);
  const [{ chainId, channel, counterpartyChannel }] = network.chains[0].channels;
  expect(chainId).toBe(second.chainId);
  const [[sender], [receiver]] = [first.accounts, second.accounts];
  expect(receiver.mnemonic).toBe(sender.mnemonic);

  await transfer(first, sender, { channel, to: receiver.address, coin: '9usxt' });
  const arrived = { [voucherDenom(`transfer/${counterpartyChannel}/usxt`)]: 9n };
  await expect.poll(() => second.balances(receiver.address), { interval: 1000 }).toMatchObject(arrived);
});
