import { Fault } from '../../fault.ts';
import { type ChainState, readAccount, readBalance } from '../../state/index.ts';
import { readValidator } from '../../state/staking.ts';
import type { Facts } from './against-state.ts';

async function monikerOf(state: ChainState, address: string): Promise<Facts['validators']> {
  try {
    const validator = await readValidator(state, address);
    return validator ? [{ address, moniker: validator.description.moniker }] : [];
  } catch (error) {
    // A name is a nicety. A chain whose staking cannot be proven still has its balances checked.
    if (error instanceof Fault && error.code === 'not-provable') return [];
    throw error;
  }
}

export async function readFacts(
  state: ChainState,
  { address, denoms, validators }: { address: string; denoms: string[]; validators: string[] },
): Promise<Facts> {
  const [block, account, balances, monikers] = await Promise.all([
    state.block(),
    readAccount(state, address),
    Promise.all(denoms.map((denom) => readBalance(state, address, denom))),
    Promise.all(validators.map((validator) => monikerOf(state, validator))),
  ]);
  return {
    ...block,
    account: account && { accountNumber: account.accountNumber, sequence: account.sequence },
    balances,
    validators: monikers.flat(),
  };
}
