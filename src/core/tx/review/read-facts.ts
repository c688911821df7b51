import { ifProvable } from '../../state/chain-state.ts';
import { type ChainState, readAccount, readBalance, readGasPrice } from '../../state/index.ts';
import { readValidator } from '../../state/staking.ts';
import type { Facts } from './against-state.ts';

export async function readFacts(
  state: ChainState,
  { address, denoms, validators }: { address: string; denoms: string[]; validators: string[] },
): Promise<Facts> {
  const monikerOf = async (operator: string): Promise<Facts['validators']> => {
    const validator = await readValidator(state, operator).catch(ifProvable);
    return validator ? [{ address: operator, moniker: validator.description.moniker }] : [];
  };
  const [block, account, balances, monikers, marketPrice] = await Promise.all([
    state.block(),
    readAccount(state, address),
    Promise.all(denoms.map((denom) => readBalance(state, address, denom))),
    Promise.all(validators.map(monikerOf)),
    readGasPrice(state).catch(ifProvable),
  ]);
  return {
    ...block,
    account: account && { accountNumber: account.accountNumber, sequence: account.sequence },
    balances,
    validators: monikers.flat(),
    marketPrice,
  };
}
