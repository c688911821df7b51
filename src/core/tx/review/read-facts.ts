import { type Chain, contractOf } from '../../chains/index.ts';
import { ifProvable } from '../../state/chain-state.ts';
import { ifReadable } from '../../state/holdings.ts';
import { type Balance, type ChainState, readAccount, readFeeTerms, readHolding } from '../../state/index.ts';
import { readValidator } from '../../state/staking.ts';
import type { Facts } from './against-state.ts';
import type { FactsWanted } from './review.ts';

export async function readFacts(
  state: ChainState,
  { address, denoms, validators, types }: { address: string } & FactsWanted,
  chain: Chain,
): Promise<Facts> {
  const monikerOf = async (operator: string): Promise<Facts['validators']> => {
    const validator = await readValidator(state, operator).catch(ifProvable);
    return validator ? [{ address: operator, moniker: validator.description.moniker }] : [];
  };
  const balanceOf = (denom: string): Promise<Balance | undefined> =>
    contractOf(denom) ? readHolding(state, address, denom).catch(ifReadable) : readHolding(state, address, denom);
  const [block, account, balances, monikers, feeTerms] = await Promise.all([
    state.block(),
    readAccount(state, address),
    Promise.all(denoms.map((denom) => balanceOf(denom))),
    Promise.all(validators.map(monikerOf)),
    readFeeTerms(state, chain, types),
  ]);
  return {
    ...block,
    account: account && { accountNumber: account.accountNumber, sequence: account.sequence },
    balances: balances.filter((balance) => balance !== undefined),
    validators: monikers.flat(),
    feeTerms,
  };
}
