import { type Chain, contractOf } from '../chains/index.ts';
import { isFault } from '../fault.ts';
import { DEC_ONE } from '../proto/index.ts';
import type { ChainState } from '../state/chain-state.ts';
import { readSlashes } from '../state/distribution.ts';
import { readDeposit, readGovParams, readProposal } from '../state/gov.ts';
import { PROPOSAL_STATUS } from '../state/gov-types.ts';
import { ifReadable, readHolding, readHoldings } from '../state/holdings.ts';
import { readDelegations, readStakingParams, readUnbondings, readValidator, tokensOf } from '../state/staking.ts';
import type { Entry, Evidence } from './model.ts';
import { depositsIn } from './outside/deposits.ts';

// The part of the evidence that is proven from state, all at one height.

/** Of an account with more denoms than one walk covers, so many more are read one by one. */
const MAX_FURTHER_DENOMS = 50;

type Known = Pick<Evidence, 'slashes' | 'refunding' | 'blocks' | 'genesis'>;
export type Held = Pick<Evidence, 'balances' | 'unchecked' | 'staking' | 'deposits' | 'slashes' | 'refunding'>;

async function readBalances(
  state: ChainState,
  chain: Pick<Chain, 'assets'>,
  address: string,
  denoms: string[],
): Promise<Pick<Held, 'balances' | 'unchecked'>> {
  const { coins, complete, unproven = [] } = await readHoldings(state, chain, address);
  // Anyone can make a contract that announces a payment, so only those that the user added are asked.
  const isListed = (denom: string): boolean => chain.assets.some((asset) => asset.denom === denom);
  const foreign = denoms.filter((denom) => contractOf(denom) && !isListed(denom));
  const beyond = complete ? [] : denoms.filter((denom) => !contractOf(denom) && !coins.some((c) => c.denom === denom));
  const further = await Promise.all(
    beyond.slice(0, MAX_FURTHER_DENOMS).map((denom) => readHolding(state, address, denom)),
  );
  return {
    balances: [...coins, ...further].flatMap(({ denom, amount }) => (amount > 0n ? { denom, amount } : [])),
    unchecked: [...unproven, ...foreign, ...beyond.slice(MAX_FURTHER_DENOMS)],
  };
}

async function readStakes(
  state: ChainState,
  address: string,
  used: string[],
): Promise<(Pick<Held, 'staking' | 'slashes'> & { complete: boolean }) | undefined> {
  const [{ bondDenom: denom }, delegations, unbondings] = await Promise.all([
    readStakingParams(state),
    readDelegations(state, address),
    readUnbondings(state, address),
  ]);
  const operators = [...new Set([...used, ...delegations.items.map(({ validatorAddress }) => validatorAddress)])];
  const validators = await Promise.all(
    operators.map(async (validator) => {
      const record = await readValidator(state, validator);
      // Only a slash makes a share worth less than a token. The chain forgets one with the validator's last stake.
      const even = record && record.tokens * DEC_ONE === record.delegatorShares;
      const slashes = record && !even ? await readSlashes(state, validator).catch(ifTooMany) : [];
      const shares = delegations.items.find(({ validatorAddress }) => validatorAddress === validator)?.shares ?? 0n;
      return { validator, even, slashes, amount: record ? tokensOf(record, shares) : 0n };
    }),
  );
  return {
    complete: delegations.complete && unbondings.complete,
    slashes: validators.flatMap(({ validator, slashes }) =>
      slashes.map(({ height, fraction }) => ({ validator, height, fraction })),
    ),
    staking: {
      denom,
      delegations: validators
        .filter(({ amount }) => amount > 0n)
        .map(({ validator, amount }) => ({ validator, amount })),
      unbondings: unbondings.items.flatMap(({ validatorAddress: validator, entries }) =>
        entries.map((each) => ({
          validator,
          began: each.creationHeight,
          initial: each.initialBalance,
          amount: each.balance,
        })),
      ),
      uneven: validators.filter(({ even }) => !even).map(({ validator }) => validator),
    },
  };
}

const ifTooMany = (error: unknown): never[] => (isFault(error, 'too-many-slashes') ? [] : (ifReadable(error) ?? []));

/** A proposal that passed its vote returns its deposits. One that was rejected does too, unless a rule burns them. */
async function readRefund(state: ChainState, proposal: bigint): Promise<Evidence['refunding']> {
  const { status, votingEndTime: time, finalTallyResult: tally } = (await readProposal(state, proposal)) ?? {};
  if (time === undefined) return [];
  if (status === PROPOSAL_STATUS.passed || status === PROPOSAL_STATUS.failed)
    return [{ proposal, time, certain: true }];
  if (status !== PROPOSAL_STATUS.rejected || !tally) return [];
  const { vetoThreshold, burnVoteQuorum, burnVoteVeto } = await readGovParams(state);
  const votes = tally.yesCount + tally.abstainCount + tally.noCount + tally.noWithVetoCount;
  const share = BigInt(Math.floor(Number(vetoThreshold) * 1e6) || 0);
  // Parameters that were never set, as before SDK 0.47, say nothing of what is burnt.
  const spared = burnVoteVeto && !burnVoteQuorum && tally.noWithVetoCount * 1_000_000n <= share * votes;
  return spared ? [{ proposal, time, certain: false }] : [];
}

async function readDeposits(
  state: ChainState,
  address: string,
  entries: readonly Entry[],
  known: Known,
): Promise<Pick<Held, 'deposits' | 'refunding'>> {
  const settled = new Set([
    ...known.refunding.map(({ proposal }) => proposal),
    ...known.blocks.flatMap((b) => b.ended),
  ]);
  const open = [...depositsIn(entries)].filter(([proposal, { cancel }]) => !cancel && !settled.has(proposal));
  const read = await Promise.all(
    open.map(async ([proposal]) => {
      const deposit = await readDeposit(state, proposal, address);
      const coins = deposit?.amount.filter(({ amount }) => amount > 0n);
      return {
        deposits: coins ? [{ proposal, coins }] : [],
        refunding: coins ? [] : await readRefund(state, proposal),
      };
    }),
  );
  return {
    deposits: read.flatMap(({ deposits }) => deposits),
    refunding: [...known.refunding, ...read.flatMap(({ refunding }) => refunding)],
  };
}

/** `entries` name the validators, proposals and tokens to ask about. */
export async function readHeld(
  state: ChainState,
  chain: Pick<Chain, 'assets'>,
  address: string,
  entries: readonly Entry[],
  known: Known,
): Promise<Held> {
  const parts = [...entries.flatMap((entry) => entry.parts), ...(known.genesis?.parts ?? [])];
  const denomsOf = (chosen: typeof parts): string[] => [...new Set(chosen.map(({ coin }) => coin.denom))];
  const staked = parts.filter(({ to }) => to === 'stake' || to === 'unstaking');
  const used = staked.flatMap(({ validator, source }) => [validator ?? [], source ?? []].flat());
  const [{ balances, unchecked }, stakes, deposits] = await Promise.all([
    readBalances(state, chain, address, denomsOf(parts)),
    readStakes(state, address, used).catch(ifReadable),
    readDeposits(state, address, entries, known).catch(ifReadable),
  ]);
  if (!stakes?.complete) unchecked.push(...denomsOf(staked));
  if (!deposits) unchecked.push(...denomsOf(parts.filter(({ to }) => to === 'deposit')));
  const seen = ({ validator, height }: Held['slashes'][number]): boolean =>
    known.slashes.some((each) => each.validator === validator && each.height === height);
  return {
    balances,
    unchecked: [...new Set(unchecked)],
    ...(stakes && { staking: stakes.staking }),
    slashes: [...known.slashes, ...(stakes?.slashes.filter((slash) => !seen(slash)) ?? [])],
    ...(deposits ?? { deposits: [], refunding: known.refunding }),
  };
}
