import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../devnet/build.ts';
import { drive } from '../devnet/driver.ts';
import { startDevnet } from '../devnet/launch.ts';
import { temporaryFolder } from '../devnet/processes.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import { addLocalChain } from '../scripts/browsers/set-up-wallet.ts';
import { Random } from '../scripts/random.ts';
import { Fault } from '../src/core/fault.ts';
import { ignore, once } from '../src/core/promises.ts';
import { startChromium } from './chromium.ts';
import type { Row } from './row.ts';
import { type Relay, startRelay } from './soak-relay.ts';
import { copyWithQuota, type TroubleName, troublesOf } from './soak-troubles.ts';
import { audit, isForeseen, type Wallet, WORKS, type WorkName } from './soak-work.ts';
import type { Stage } from './stage.ts';

const BENCHMARK_ROUNDS = 200;
const BLANK_PAGE = 'blank.html';

/** Rounds go through these in turn. Stops come last, when each step has been timed. */
export const KINDS: [WorkName, TroubleName][] = [
  ['onboarding', 'full storage'],
  ['password change', 'full storage'],
  ['sync', 'full storage'],
  ['send', 'full storage'],
  ['sync', 'dropped network'],
  ['send', 'dropped network'],
  ['onboarding', 'stopped worker'],
  ['password change', 'stopped worker'],
  ['sync', 'stopped worker'],
  ['send', 'stopped worker'],
];

export interface SoakOptions {
  rounds: number;
  seed: number;
  /** The folder of the built extension. */
  extension: string;
  devnet: Wallet['devnet'];
  progress?: Progress;
}

export interface Round {
  work: WorkName;
  trouble: TroubleName;
  /** The code with which a step failed, or `no-answer`. Undefined if the trouble made none fail. */
  failure: string | undefined;
}

interface Rig {
  wallet: Wallet;
  relay: Relay;
  troubles: Awaited<ReturnType<typeof troublesOf>>;
  /** By step, how long it last took. */
  durations: Map<string, number>;
}

/** Before a step, at a share of its last duration, or between a node's taking a transaction and its saying so. */
type Moment = { step: string; share?: number } | 'broadcast';

/** The first round of a kind takes a moment at which its trouble is sure to be felt, where there is one. */
function momentOf([work, trouble]: (typeof KINDS)[number], steps: string[], isFirst: boolean, random: Random): Moment {
  const lasts = trouble !== 'stopped worker';
  if (work === 'send' && (isFirst ? trouble !== 'full storage' : random.oneIn(3))) return 'broadcast';
  if (lasts && isFirst) return { step: steps[0] as string };
  // A step writes at its end, so half of the moments are near there.
  return { step: random.pick(steps), share: random.oneIn(2) ? random.fraction() : 0.85 + 0.2 * random.fraction() };
}

async function play({ wallet, relay, troubles, durations }: Rig, number: number, seed: number): Promise<Round> {
  const kind = KINDS[(number - 1) % KINDS.length] as (typeof KINDS)[number];
  const [work, trouble] = kind;
  const { steps, recover } = await WORKS[work](wallet, number);
  const moment = momentOf(kind, Object.keys(steps), number <= KINDS.length, new Random(seed, number));
  const strike = once(troubles[trouble].begin);
  let timer: Promise<unknown> | undefined;
  const done: string[] = [];
  let failure: unknown;

  relay.onBroadcast = moment === 'broadcast' ? strike : undefined;
  for (const [name, step] of Object.entries(steps)) {
    if (moment !== 'broadcast' && moment.step === name) {
      if (moment.share === undefined) await strike();
      // A failure to strike is thrown below, where the same promise is awaited.
      else timer = sleep(moment.share * (durations.get(name) ?? 0)).then(() => strike().catch(ignore));
    }
    const start = performance.now();
    await step().then(
      () => done.push(name),
      (error: unknown) => (failure = error),
    );
    if (!failure || trouble === 'full storage') durations.set(name, performance.now() - start);
    if (failure) break;
  }
  await timer;
  await strike();
  await troubles[trouble].end();

  const unanswered = trouble === 'stopped worker' && !(failure instanceof Fault);
  if (failure && !unanswered && !isForeseen(failure)) throw failure;
  await recover(done, failure);
  await audit(wallet);
  return { work, trouble, failure: failure instanceof Fault ? failure.code : failure ? 'no-answer' : undefined };
}

/** Throws at the first round after which the vault does not open, an account is lost or the payee's balance is wrong. */
export async function soak({ rounds, seed, extension, devnet, progress }: SoakOptions): Promise<Round[]> {
  const scratch = temporaryFolder('soak');
  const stops: (() => unknown)[] = [scratch.remove];
  try {
    const copy = join(scratch.path, 'extension');
    copyWithQuota(extension, copy);
    writeFileSync(join(copy, BLANK_PAGE), '<!doctype html>');
    const relay = await startRelay(devnet.nodes.slice(0, 2));
    stops.push(relay.stop);
    const [browser, owner] = await Promise.all([startChromium(copy, scratch.path), devnet.fundedAccount()]);
    stops.push(browser.close);

    const { page, session } = await browser.open(BLANK_PAGE);
    const chain = walletChain({ ...devnet, nodes: relay.urls });
    const payee = devnet.newAccount().address;
    const wallet: Wallet = { page, devnet, chain, owner, payee, passwords: [], addresses: [], paid: 0n };
    const rig: Rig = { wallet, relay, troubles: await troublesOf(page, session, relay), durations: new Map() };
    await addLocalChain(page, chain, devnet);

    const played: Round[] = [];
    for (let number = 1; number <= rounds; number++) {
      const round = await play(rig, number, seed).catch((cause: unknown) => {
        throw new Error(`Round ${number} of seed ${seed} failed: ${cause}`, { cause });
      });
      progress?.(`Round ${number}: ${round.work}, ${round.trouble}: ${round.failure ?? 'no step failed'}`);
      played.push(round);
    }
    return played;
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}

/** On a chain of its own, of one validator. `SEXTANT_SEED` chooses other moments. */
export async function soakRows(stage: Pick<Stage, 'build'>): Promise<Row[]> {
  const seed = Number(process.env.SEXTANT_SEED ?? 1);
  const progress = console.error;
  const { folder } = await stage.build();
  const devnet = drive(await startDevnet({ progress, validators: 1 }));
  const played = await soak({ rounds: BENCHMARK_ROUNDS, seed, extension: folder, devnet, progress }).finally(
    devnet.stop,
  );
  return KINDS.map(([work, trouble]) => {
    const rounds = played.filter((round) => round.work === work && round.trouble === trouble);
    return {
      work: `Soak: ${work}, ${trouble}`,
      baseline: '',
      result: `${rounds.length} rounds, ${rounds.filter(({ failure }) => failure).length} with a failed step`,
      target: 'Nothing lost or paid twice',
      // Any other outcome has thrown.
      holds: true,
    };
  });
}
