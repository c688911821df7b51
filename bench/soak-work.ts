import { deepStrictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver } from '../devnet/driver.ts';
import type { Account, DevnetFacts } from '../devnet/facts.ts';
import type { Page } from '../scripts/browsers/page.ts';
import { addLocalChain } from '../scripts/browsers/set-up-wallet.ts';
import { until } from '../scripts/browsers/until.ts';
import type { Confirmed } from '../src/background/send/confirm.ts';
import type { Chain } from '../src/core/chains/index.ts';
import { type FailureCode, Fault, faultOf, isFault } from '../src/core/fault.ts';
import * as p from '../src/core/proto/index.ts';
import { isPending } from '../src/core/tx/delivery/index.ts';
import { MsgSend } from '../src/core/tx/messages/index.ts';

/** About a block, in which the wallet follows what it has sent. */
const DELIVERY_MS = 1000;

/** The wallet, and what its user has been led to believe of it. */
export interface Wallet {
  page: Page;
  devnet: DevnetFacts & Driver;
  chain: Chain;
  owner: Account;
  payee: string;
  /** The likelier first. There are two only after a change of password that was never answered. */
  passwords: string[];
  addresses: string[];
  paid: bigint;
}

export interface Work {
  /** In order. The first to fail ends them. */
  steps: Record<string, () => Promise<unknown>>;
  /** What a user does next, once the trouble is over. `done` names the steps that the wallet said it had done. */
  recover(done: string[], failure: unknown): Promise<void>;
}

export type WorkName = 'onboarding' | 'password change' | 'sync' | 'send';

export const isForeseen = (error: unknown): boolean => error instanceof Fault && error.code !== 'internal';

const allowing = (code: FailureCode, step: Promise<unknown>): Promise<unknown> =>
  step.catch((error: unknown) => {
    if (!isFault(error, code)) throw error;
  });

/** Nodes that failed are rested, so a foreseen failure may outlast its cause. */
async function persist(wanted: string, attempt: () => Promise<boolean>): Promise<void> {
  let last: unknown = 'none';
  const tolerant = (): Promise<boolean> =>
    attempt().catch((error: unknown) => {
      if (!isForeseen(error)) throw error;
      last = error;
      return false;
    });
  await until(tolerant, () => `Gave up waiting for ${wanted}. The last failure: ${last}`);
}

async function unlock(wallet: Wallet): Promise<void> {
  for (const password of wallet.passwords) {
    await allowing('wrong-password', wallet.page.call('keyring.unlock', { password }));
    if ((await wallet.page.call('keyring.status')).state !== 'unlocked') continue;
    wallet.passwords = [password];
    return;
  }
  throw new Error('The vault does not open.');
}

async function onboarding(wallet: Wallet, round: number): Promise<Work> {
  const { page, owner } = wallet;
  const second = wallet.devnet.newAccount();
  const password = `first password ${round}`;
  await allowing('no-wallet', page.call('keyring.erase'));
  Object.assign(wallet, { passwords: [password], addresses: [owner.address, second.address] });
  const steps = {
    create: () => page.call('keyring.create', { password, source: { kind: 'phrase', phrase: owner.mnemonic } }),
    add: () => page.call('keyring.add', { source: { kind: 'phrase', phrase: second.mnemonic } }),
  };
  return {
    steps,
    async recover(done) {
      if (!done.includes('create')) await allowing('wallet-exists', steps.create());
      if ((await page.call('keyring.status')).state === 'locked') await unlock(wallet);
      if (!done.includes('add')) await allowing('account-exists', steps.add());
    },
  };
}

async function passwordChange(wallet: Wallet, round: number): Promise<Work> {
  const [password, next] = [wallet.passwords[0] as string, `next password ${round}`];
  return {
    steps: { change: () => wallet.page.call('keyring.changePassword', { password, next }) },
    async recover(done, failure) {
      if (done.includes('change')) wallet.passwords = [next];
      else if (!isForeseen(failure)) wallet.passwords = [password, next];
    },
  };
}

/** From the checkpoint: removing the chain forgets every header. */
async function sync({ page, devnet, chain, owner }: Wallet): Promise<Work> {
  await page.call('chains.remove', { chainId: chain.id });
  const steps = {
    pin: () => addLocalChain(page, chain, devnet),
    async read() {
      const subject = { chainId: chain.id, address: owner.address };
      const { last, problem } = await page.call('balances.view', { ...subject, fresh: true });
      if (problem) throw faultOf(problem);
      return last;
    },
  };
  return {
    steps,
    async recover(done) {
      if (!done.includes('pin')) await allowing('chain-exists', steps.pin());
      const truth = (await devnet.balances(owner.address))[devnet.denom];
      await persist('a proven balance that is the chain’s', async () => {
        const reading = await steps.read();
        const coin = reading?.value.coins.find(({ denom }) => denom === devnet.denom);
        return reading?.basis.kind === 'proven' && coin?.amount === truth;
      });
    },
  };
}

async function send(wallet: Wallet, round: number): Promise<Work> {
  const { page, chain, owner, payee } = wallet;
  const [id, chainId, amount] = [`round-${round}`, chain.id, BigInt(round)];
  const coins = [{ denom: wallet.devnet.denom, amount }];
  const messages = [p.pack(MsgSend, { fromAddress: owner.address, toAddress: payee, amount: coins })];
  const [first] = await page.call('keyring.accounts', { chainId });
  await page.call('keyring.select', { id: first?.id ?? '' });
  wallet.paid += amount;

  let reviewed: Confirmed['reviewed'] | undefined;
  const steps = {
    async review() {
      await page.call('send.begin', { id, chainId, title: 'Review', messages });
      const { prepared, problem } = await page.call('send.plan', { id });
      if (!prepared) throw faultOf(problem ?? { code: 'internal', message: 'There is no plan.' });
      reviewed = { ...prepared.tx, accountNumber: prepared.signers[0]?.accountNumber ?? 0n };
    },
    async confirm() {
      const { progress } = await page.call('send.confirm', { id, reviewed: reviewed as Confirmed['reviewed'] });
      if (progress.stage === 'signed') throw new Fault('waiting-to-go', 'No node is known to have taken it.');
    },
    deliver: () => sleep(DELIVERY_MS),
  };
  const stands = (attempt: Promise<unknown>): Promise<boolean> => allowing('already-sent', attempt).then(() => true);
  return {
    steps,
    // As an impatient user, who presses Confirm again, and then goes through the same form again.
    async recover() {
      if (reviewed)
        await persist('an answer to a second Confirm', () => stands(allowing('turn-used', steps.confirm())));
      await persist('an answer to a second review', () => stands(steps.review().then(steps.confirm)));
    },
  };
}

export const WORKS: Record<WorkName, (wallet: Wallet, round: number) => Promise<Work>> = {
  onboarding,
  'password change': passwordChange,
  sync,
  send,
};

/** The vault opens, with every account, and the chain shows each payment once. */
export async function audit(wallet: Wallet): Promise<void> {
  const { page, devnet, owner } = wallet;
  const chainId = wallet.chain.id;
  await page.call('keyring.lock');
  await unlock(wallet);
  const addresses = (await page.call('keyring.accounts', { chainId })).map(({ address }) => address);
  deepStrictEqual({ addresses }, { addresses: wallet.addresses });
  await persist('the queue to empty', async () => {
    const entries = await page.call('send.list', { chainId, address: owner.address });
    return !entries.some(isPending);
  });
  // The node that is asked may be a block behind the one that proved the last payment.
  const received = async (): Promise<bigint> => (await devnet.balances(wallet.payee))[devnet.denom] ?? 0n;
  let paid = await received();
  if (paid < wallet.paid) paid = await devnet.waitForBlocks(2).then(received);
  deepStrictEqual({ paid }, { paid: wallet.paid });
}
