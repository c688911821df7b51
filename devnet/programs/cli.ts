import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { moduleAddress } from '../../src/core/state/account.ts';
import type { Account } from '../facts.ts';
import { heightOf, rpc, waitFor } from '../rpc.ts';
import { MIN_DEPOSIT, type Plan } from './home.ts';
import { addKey, KEYRING, type Run } from './keys.ts';

// biome-ignore lint/suspicious/noExplicitAny: each command prints its own JSON, and a test asserts what it needs of it.
type Json = any;
/** Base units by denom. */
type Coins = Record<string, bigint>;

export interface Outcome {
  height: bigint;
  code: number;
  log: string;
  gasWanted: bigint;
  gasUsed: bigint;
}

/**
 * A program's own command line, the same on every version of the SDK. Whatever sends a transaction throws unless it
 * succeeds, and resolves once its effect can be proven.
 */
export interface ProgramCli {
  run: Run;
  /** `query('staking', 'delegations', address)`. The reply has the program's own shape. */
  query<T = Json>(...args: string[]): Promise<T>;
  /** `tx(account, ['staking', 'delegate', validator, '5uatom'])`. Gas and its price are set, unless they are given. */
  tx(from: Account, args: string[]): Promise<Outcome & { hash: string }>;
  /** Gives the outcome, whether the transaction succeeded or failed, once it can be proven. */
  waitForTx(hash: string): Promise<Outcome>;
  balances(address: string, height?: bigint): Promise<Coins>;
  /** An address's rewards from all validators, rounded down to base units. */
  rewards(address: string, height?: bigint): Promise<Coins>;
  /** A new account with funds from the validator's: by default 1,000 whole tokens. */
  fundedAccount(amount?: bigint): Promise<Account>;
  /** Opens the voting on a new proposal, and gives its id. */
  propose(title: string): Promise<bigint>;
}

const GAS = '600000';

/** The SDK prints a coin as `{denom, amount}`, but from 0.50 on a decimal one as `1.5uatom`. */
function coinsOf(printed: (string | { denom: string; amount: string })[] | null | undefined): Coins {
  const entries = (printed ?? []).map((coin) => {
    const text = typeof coin === 'string' ? coin : `${coin.amount} ${coin.denom}`;
    const [, whole, denom] = /^(\d+)(?:\.\d+)? ?(\D.*)$/.exec(text) ?? [];
    if (!whole) throw new Error(`"${text}" is not a coin.`);
    return [denom, BigInt(whole)];
  });
  return Object.fromEntries(entries);
}

async function outcomeOf({ program }: Plan, node: string, hash: string): Promise<Outcome | undefined> {
  const params = { hash: Buffer.from(hash, 'hex').toString('base64') };
  const reply = await rpc<Json>(node, program.hasTxStatus ? 'tx_status' : 'tx', params);
  if (program.hasTxStatus && reply.status !== 'COMMITTED') return undefined;
  const { code, log, gas_wanted, gas_used } = reply.tx_result ?? {
    ...reply,
    code: reply.execution_code,
    log: reply.error,
  };
  return { height: BigInt(reply.height), code, log, gasWanted: BigInt(gas_wanted), gasUsed: BigInt(gas_used) };
}

function proposalArgs({ program, home, token }: Plan, title: string): string[] {
  const deposit = `${MIN_DEPOSIT * 10n ** BigInt(token.decimals)}${token.denom}`;
  if (program.sdk < 46) return ['--type', 'Text', '--title', title, '--description', title, '--deposit', deposit];
  // Celestia refuses a proposal that has no message.
  const authority = moduleAddress(program.prefix, 'gov');
  const amount = [{ denom: token.denom, amount: '1' }];
  const send = { '@type': '/cosmos.bank.v1beta1.MsgSend', from_address: authority, to_address: authority, amount };
  const file = join(home, `proposal-${randomUUID()}.json`);
  writeFileSync(file, JSON.stringify({ messages: [send], title, summary: title, deposit }));
  return [file];
}

/** The keyring already holds `operator` and `accounts`. */
export function programCli(run: Run, plan: Plan, node: string, operator: Account, accounts: Account[]): ProgramCli {
  const { program, chainId, token } = plan;
  const online = ['--node', node, '--output', 'json'];
  const at = (height?: bigint): string[] => (height ? ['--height', String(height)] : []);
  const queryFlags = [...online, ...(program.queryFlags?.(chainId) ?? [])];
  const query: ProgramCli['query'] = async (...args) => JSON.parse(await run(['query', ...args, ...queryFlags]));

  async function waitForTx(hash: string): Promise<Outcome> {
    const outcome = await waitFor(`transaction ${hash}`, () => outcomeOf(plan, node, hash));
    await waitFor(`the block after transaction ${hash}`, async () => (await heightOf(node)) > outcome.height);
    return outcome;
  }

  async function send({ address }: Account, args: string[]): Promise<Outcome & { hash: string }> {
    const given = (flag: string): boolean => args.some((arg) => arg.split('=')[0] === flag);
    const gas = given('--gas') ? [] : ['--gas', GAS];
    const price = given('--fees') || given('--gas-prices') ? [] : ['--gas-prices', token.gasPrice + token.denom];
    const signing = ['--from', address, '--chain-id', chainId, '--broadcast-mode', 'sync', '--yes', ...KEYRING];
    const { code, raw_log, txhash } = JSON.parse(await run(['tx', ...args, ...signing, ...gas, ...price, ...online]));
    if (code !== 0) throw new Error(`The node refused "tx ${args.join(' ')}": ${raw_log}`);
    const outcome = await waitForTx(txhash);
    if (outcome.code !== 0) throw new Error(`Transaction ${txhash} failed: ${outcome.log}`);
    return { hash: txhash, ...outcome };
  }

  // Each account's last task. Its transactions go one at a time, since each needs the sequence that the last one left.
  const turns = new Map<string, Promise<unknown>>(
    [operator, ...accounts].map(({ address }) => [address, Promise.resolve()]),
  );
  const tx: ProgramCli['tx'] = (from, args) => {
    const sent = (turns.get(from.address) ?? addKey(run, randomUUID(), from.mnemonic)).then(() => send(from, args));
    turns.set(from.address, Promise.allSettled([sent]));
    return sent;
  };

  return {
    run,
    query,
    tx,
    waitForTx,
    balances: async (address, height) => coinsOf((await query('bank', 'balances', address, ...at(height))).balances),
    rewards: async (address, height) => coinsOf((await query('distribution', 'rewards', address, ...at(height))).total),
    async fundedAccount(amount = 1000n * 10n ** BigInt(token.decimals)) {
      const account = await addKey(run, randomUUID());
      turns.set(account.address, Promise.resolve());
      await tx(operator, ['bank', 'send', operator.address, account.address, amount + token.denom]);
      return account;
    },
    async propose(title) {
      const { height } = await tx(operator, ['gov', 'submit-proposal', ...proposalArgs(plan, title)]);
      const newestFirst = program.sdk < 50 ? '--reverse' : '--page-reverse';
      const [newest] = (await query('gov', 'proposals', newestFirst, ...at(height))).proposals;
      return BigInt(newest.id ?? newest.proposal_id);
    },
  };
}
