import type { Chain } from '../../core/chains/index.ts';
import type { ChainClient } from '../../core/client.ts';
import { sumCoins } from '../../core/coins.ts';
import type { Coin } from '../../core/proto/index.ts';
import { standingOf } from '../../core/standing.ts';
import { readStoredAccount } from '../../core/state/account.ts';
import { ifProvable } from '../../core/state/chain-state.ts';
import { type ChainState, readHoldings } from '../../core/state/index.ts';
import {
  readDelegations,
  readStakingParams,
  readUnbondings,
  readValidator,
  tokensOf,
} from '../../core/state/staking.ts';
import type { Candidate } from '../keyring/index.ts';
import type { Find } from './progress.ts';

async function readStaked(state: ChainState, address: string): Promise<Coin[]> {
  const [delegations, unbondings] = await Promise.all([
    readDelegations(state, address),
    readUnbondings(state, address),
  ]);
  if (delegations.items.length + unbondings.items.length === 0) return [];
  const staked = delegations.items.map(async ({ validatorAddress, shares }) => {
    const validator = await readValidator(state, validatorAddress);
    return validator ? tokensOf(validator, shares) : 0n;
  });
  const leaving = unbondings.items.flatMap(({ entries }) => entries.map(({ balance }) => balance));
  const [{ bondDenom }, ...amounts] = await Promise.all([readStakingParams(state), ...staked]);
  return [...amounts, ...leaving].map((amount) => ({ denom: bondDenom, amount }));
}

/** Undefined for an address that was never used. */
async function readHeld(state: ChainState, chain: Chain, address: string): Promise<Coin[] | undefined> {
  const [account, { coins }] = await Promise.all([
    readStoredAccount(state, address),
    readHoldings(state, chain, address),
  ]);
  if (!account && coins.length === 0) return undefined;
  const staked = (await readStaked(state, address).catch(ifProvable)) ?? [];
  return sumCoins([...coins, ...staked]);
}

/** Which of the addresses hold something, and the highest index that was ever used, all at one height. */
export async function lookAt(
  client: ChainClient,
  candidates: Candidate[],
  signal: AbortSignal,
): Promise<{ finds: Find[]; highest: number }> {
  const { chain } = client;
  const { value, basis } = await client.read(
    (state) => Promise.all(candidates.map(({ address }) => readHeld(state, chain, address))),
    { signal },
  );
  const finds = candidates.flatMap((candidate, at) => {
    const held = value[at] ?? [];
    const coins = held.filter(({ denom }) => chain.assets.some((asset) => asset.denom === denom));
    return held.length
      ? [{ ...candidate, coins, unnamed: held.length - coins.length, standing: standingOf(basis) }]
      : [];
  });
  const used = candidates.filter((_, at) => value[at]).map(({ derivation }) => derivation?.index ?? -1);
  return { finds, highest: Math.max(-1, ...used) };
}
