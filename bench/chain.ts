import { StargateClient } from '@cosmjs/stargate';
import { newAccount } from '../devnet/accounts.ts';
import type { Progress } from '../devnet/build.ts';
import { type Driver, drive } from '../devnet/driver.ts';
import type { Account } from '../devnet/facts.ts';
import { addAccount } from '../devnet/genesis.ts';
import { type Devnet, startDevnet } from '../devnet/launch.ts';
import type { Message } from '../devnet/transactions.ts';
import { type SlowNetwork, startSlowNetwork } from './network.ts';

export const VALIDATORS = 10;
export const USUAL_DENOMS = 20;
const RUNNING_VALIDATORS = 4;
export const FEW_DENOMS = 5;
const DENOM_COUNTS = [FEW_DENOMS, USUAL_DENOMS, 200, 2000] as const;
/** Of the chain's own token, in base units. */
export const HOLDING = 7_654_321_000n;

export type DenomCount = (typeof DENOM_COUNTS)[number];

export interface BenchChain {
  devnet: Devnet & Driver;
  network: SlowNetwork;
  /** By the number of denoms that each holds. */
  holders: Record<DenomCount, Account>;
  /** The time of CosmJS's `getAllBalances` for the usual account, on a connection that is already open. */
  timeUnprovenRead(): Promise<number>;
  stop(): Promise<void>;
}

/** The chain's own token, and vouchers with names as long as real ones. */
function coinsOf(denom: string, count: number): Record<string, bigint> {
  const vouchers = Array.from({ length: count - 1 }, (_, i) => [`ibc/${String(i).padStart(64, 'A')}`, 1_000_000n]);
  return { ...Object.fromEntries(vouchers), [denom]: HOLDING };
}

/** Large enough to change the validator's voting power. */
export const delegation = ({ denom }: Devnet, from: Account, validatorAddress: string): Message => ({
  typeUrl: '/cosmos.staking.v1beta1.MsgDelegate',
  value: { delegatorAddress: from.address, validatorAddress, amount: { denom, amount: '100000000' } },
});

export async function startChain(progress: Progress): Promise<BenchChain> {
  const accounts = DENOM_COUNTS.map((count) => [count, newAccount('cosmos')] as const);
  const holders = Object.fromEntries(accounts) as BenchChain['holders'];
  const devnet = drive(
    await startDevnet({
      progress,
      validators: RUNNING_VALIDATORS,
      idleValidators: VALIDATORS - RUNNING_VALIDATORS,
      editGenesis(genesis, { denom }) {
        for (const [count, { address }] of accounts) addAccount(genesis, address, coinsOf(denom, count));
        // The validators that have no node would be jailed in the middle of the run.
        genesis.app_state.slashing.params.signed_blocks_window = '100000';
      },
    }),
  );
  const network = await startSlowNetwork(devnet.nodes);
  const cosmjs = await StargateClient.connect(network.urls[0]);
  return {
    devnet,
    network,
    holders,
    async timeUnprovenRead() {
      const start = performance.now();
      const coins = await cosmjs.getAllBalances(holders[USUAL_DENOMS].address);
      if (coins.length !== USUAL_DENOMS) throw new Error(`CosmJS read ${coins.length} balances.`);
      return performance.now() - start;
    },
    async stop() {
      cosmjs.disconnect();
      await network.stop();
      await devnet.stop();
    },
  };
}
