import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MsgSend } from 'cosmjs-types/cosmos/bank/v1beta1/tx';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { drive } from '../../devnet/driver.ts';
import { startDevnet } from '../../devnet/launch.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { reservePorts } from '../../devnet/ports.ts';
import { endOnExit, temporaryFolder } from '../../devnet/processes.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { broadcast } from '../../devnet/transactions.ts';
import { sumCoins } from '../../src/core/coins.ts';
import { moduleAddress } from '../../src/core/state/account.ts';
import { flagsFor, runGateway } from '../support/gateway.ts';
import { startNginx } from '../support/nginx.ts';

// Runs the samples of docs/deposits.md and docs/withdrawals.md as they are printed, but for their ports.

const ROOT = join(import.meta.dirname, '../..');
const env = { ...process.env, SEXTANT_ADMIN_TOKEN: 'a token for these tests' };
const work = temporaryFolder('exchange').path;
const QUICK = { validators: 1, settings: () => ({ comet: { 'consensus.timeout_commit': '500ms' } }) };
const ODD_MEMO = 'a\u2028b\n\nevent: failure';
const stops: (() => unknown)[] = [];

let [home, far, relayer, proxy, firstPort] = [];
const replicas = [];

function sample(page: string, language: string): string {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  const [, code] = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms').exec(text);
  return code.replace(/\b888([012])\b/g, (_, at) => `${firstPort + Number(at)}`);
}

function startScript(name: string, args: string[], more = {}) {
  const child = spawn(process.execPath, [join(work, name), ...args], { env: { ...env, ...more }, detached: true });
  endOnExit(child);
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stderr.on('data', (chunk) => (errors += chunk));
  const ended = once(child, 'close').then(() => output.trim() || errors);
  const kill = () => child.kill('SIGKILL') && ended;
  onTestFinished(kill);
  return { ended, kill, isRunning: () => child.exitCode === null };
}

async function startReplica(at: number, flags: string[]) {
  const running = runGateway([...flags, '--laddr', `127.0.0.1:${firstPort + 1 + at}`], { env });
  stops.push(() => running.end('SIGKILL'));
  replicas[at] = { ...running, url: await running.url, restart: () => startReplica(at, flags) };
}

beforeAll(async () => {
  [home, far] = await Promise.all(
    [QUICK, { ...SECOND_CHAIN, ...QUICK }].map(async (each) => drive(await startDevnet(each))),
  );
  const ports = await reservePorts(3);
  stops.push(home.stop, far.stop, ports.release);
  [firstPort, proxy] = [ports.first, `http://127.0.0.1:${ports.first}`];
  stops.push(startNginx(sample('deposits.md', 'nginx')).stop);
  writeFileSync(join(work, 'deposits.mjs'), sample('deposits.md', 'js'));
  writeFileSync(join(work, 'withdraw.mjs'), sample('withdrawals.md', 'js'));
  symlinkSync(join(ROOT, 'node_modules'), join(work, 'node_modules'));
  [relayer] = await Promise.all([
    linkChains(home, far),
    startReplica(0, flagsFor(home)),
    startReplica(1, flagsFor(home)),
  ]);
});
afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

const usxt = (amount: number | bigint) => [{ denom: 'usxt', amount: `${amount}` }];
const send = (fromAddress: string, toAddress: string, amount: number | bigint) => ({
  typeUrl: MsgSend.typeUrl,
  value: { fromAddress, toAddress, amount: usxt(amount) },
});

async function streamingReplica() {
  const hasStream = async ({ url }) =>
    /^sextant_balance_streams 1$/m.test(await (await fetch(`${url}/metrics`)).text());
  return replicas[(await Promise.all(replicas.map(hasStream))).indexOf(true)];
}

/** Sends two packets from the other chain, and relays both twice. The chain refuses the one to `blocked`. */
async function payByIbc(receiver: string, blocked: string) {
  const transfer = (to: string, amount: string) => ({
    typeUrl: '/ibc.applications.transfer.v1.MsgTransfer',
    value: {
      ...{ sourcePort: 'transfer', sourceChannel: relayer.channels[1], sender: far.faucet.address, receiver: to },
      ...{
        token: { denom: far.denom, amount },
        memo: 'ibc',
        timeoutTimestamp: BigInt(Date.now() + 600_000) * 1_000_000n,
      },
    },
  });
  await far.submit(far.faucet, [transfer(receiver, '64'), transfer(blocked, '128')]);
  const packets = await relayer.link.getPendingPackets('B');
  const [, refused] = await relayer.link.relayPackets('B', packets);
  expect(JSON.stringify(refused.txEvents)).toContain('is not allowed to receive funds');
  // It throws unless the transaction succeeds.
  expect(await relayer.link.relayPackets('B', packets)).toEqual([]);
}

test('the deposit service credits every deposit once, through kills of both sides', { timeout: 400_000 }, async () => {
  const [ann, ben] = [home.newAccount().address, home.newAccount().address];
  const blocked = moduleAddress(home.prefix, 'not_bonded_tokens_pool');
  for (const ADDRESS of [ann, ben, blocked]) {
    await promisify(execFile)('sh', ['-c', sample('deposits.md', 'sh')], { env: { ...env, ADDRESS, no_proxy: '*' } });
  }
  const [file, start] = [join(work, 'ledger.json'), await home.height()];
  const ledger = () => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { height: 0 });
  const booked = (height: bigint) => expect.poll(() => BigInt(ledger().height)).toBeGreaterThanOrEqual(height);
  const startService = () => startScript('deposits.mjs', [proxy, file, `${start}`]);
  const [payer, agent] = home.accounts;
  let service = startService();

  const plain = await home.submit(payer, [send(payer.address, ann, 1), send(payer.address, ann, 1)], {
    memo: ODD_MEMO,
  });
  await booked(plain.height);

  // The replica that serves the stream dies under it, and the other takes over.
  const outputs = [ann, ben].map((address) => ({ address, coins: usxt(4) }));
  const inputs = [{ address: payer.address, coins: usxt(8) }];
  const multiSend = { typeUrl: '/cosmos.bank.v1beta1.MsgMultiSend', value: { inputs, outputs } };
  const victim = await streamingReplica();
  const [multi] = await Promise.all([home.submit(payer, [multiSend], { memo: 'multi' }), victim.end('SIGKILL')]);
  await booked(multi.height);
  expect(service.isRunning()).toBe(true);

  // Then the service and the other replica die, and deposits arrive while nothing runs.
  const survivor = replicas.find((replica) => replica !== victim);
  await Promise.all([service.kill(), survivor.end('SIGKILL')]);
  await home.tx(payer, ['authz', 'grant', agent.address, 'send', '--spend-limit', '16usxt']);
  const inner = { typeUrl: MsgSend.typeUrl, value: MsgSend.encode(send(payer.address, ben, 16).value).finish() };
  const exec = { typeUrl: '/cosmos.authz.v1beta1.MsgExec', value: { grantee: agent.address, msgs: [inner] } };
  await home.submit(agent, [exec], { memo: 'authz' });
  const failing = await broadcast(home, payer, [send(payer.address, ann, 32), send(payer.address, ben, 10n ** 30n)]);
  expect((await home.waitForTx(failing)).log).toContain('insufficient funds');
  service = startService();
  await Promise.all([victim.restart(), survivor.restart(), payByIbc(ann, blocked)]);

  // A reward reaches an address with no message that names the amount.
  const [{ account: operator, operatorAddress: validatorAddress }] = home.validators;
  const distribution = (name: string, value: object) => ({
    typeUrl: `/cosmos.distribution.v1beta1.${name}`,
    value: { delegatorAddress: operator.address, ...value },
  });
  const reward = await home.submit(operator, [
    distribution('MsgSetWithdrawAddress', { withdrawAddress: ben }),
    distribution('MsgWithdrawDelegatorReward', { validatorAddress }),
  ]);
  await service.kill();
  service = startService();
  await booked(reward.height + 2n);

  const { credited, held } = ledger();
  expect(credited.map(({ kind, address, amount, sender, memo }) => [kind, address, amount, sender, memo])).toEqual([
    ['send', ann, '1', payer.address, ODD_MEMO],
    ['send', ann, '1', payer.address, ODD_MEMO],
    ['multi-send', ann, '4', payer.address, 'multi'],
    ['multi-send', ben, '4', payer.address, 'multi'],
    ['send', ben, '16', payer.address, 'authz'],
    ['ibc', ann, '64', far.faucet.address, 'ibc'],
  ]);
  expect([credited[0].hash, new Set(credited.map(({ id }) => id)).size]).toEqual([plain.hash, 6]);
  expect(held).toMatchObject([{ kind: 'remainder', address: ben, height: `${reward.height}` }]);
  for (const owner of [ann, ben, blocked]) {
    const own = [...credited, ...held].filter(({ address }) => address === owner);
    const total = sumCoins(own.map(({ denom, amount }) => ({ denom, amount: BigInt(amount) })));
    expect(Object.fromEntries(total.map(({ denom, amount }) => [denom, amount]))).toEqual(await home.balances(owner));
  }
});

test('a withdrawal is paid once, though it is killed and run again, and one that fails expires', async () => {
  const { address } = home.newAccount();
  const withdraw = (name: string, amount: bigint, { mnemonic }) =>
    startScript('withdraw.mjs', [proxy, join(work, name), address, `${amount}usxt`, '2000usxt'], {
      MNEMONIC: mnemonic,
    });
  const [, poor, rich] = home.accounts;
  const tooMuch = withdraw('too-much.json', 10n ** 30n, poor);

  const first = withdraw('paid.json', 7n, rich);
  await expect.poll(() => existsSync(join(work, 'paid.json')), { interval: 20 }).toBe(true);
  await first.kill();
  const outcome = await withdraw('paid.json', 7n, rich).ended;
  expect(outcome).toMatch(/^paid [0-9A-F]{64}$/);
  expect(await withdraw('paid.json', 7n, rich).ended).toBe(outcome);

  expect(await tooMuch.ended).toMatch(/^expired /);
  expect(await home.balances(address)).toEqual({ usxt: 7n });
});
