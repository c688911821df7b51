import { type Asset, assetOf, type Chain, contractDenom, contractOf } from '../../chains/index.ts';
import { ifProvable } from '../../state/chain-state.ts';
import { readCw20Token } from '../../state/cw20.ts';
import { ifReadable } from '../../state/holdings.ts';
import { type Balance, type ChainState, readAccount, readFeeTerms, readHolding } from '../../state/index.ts';
import { readValidator } from '../../state/staking.ts';
import { prefixOf } from '../messages/checks.ts';
import type { Facts } from './against-state.ts';
import type { FactsWanted } from './wanted.ts';

const MAX_SYMBOL_LENGTH = 20;

export async function readFacts(
  state: ChainState,
  { address, denoms, validators, types, tokens = [] }: { address: string } & FactsWanted,
  chain: Chain,
): Promise<Facts> {
  const monikerOf = async (operator: string): Promise<Facts['validators']> => {
    const validator = await readValidator(state, operator).catch(ifProvable);
    return validator ? [{ address: operator, moniker: validator.description.moniker }] : [];
  };
  const balanceOf = (denom: string): Promise<Balance | undefined> =>
    contractOf(denom) ? readHolding(state, address, denom).catch(ifReadable) : readHolding(state, address, denom);
  const namesOf = async (contract: string): Promise<Asset[]> => {
    const token = prefixOf(contract) === chain.prefix && (await readCw20Token(state, contract).catch(ifReadable));
    return token
      ? [{ denom: contractDenom(contract), symbol: token.symbol.slice(0, MAX_SYMBOL_LENGTH), decimals: token.decimals }]
      : [];
  };
  const [block, account, balances, monikers, feeTerms, named] = await Promise.all([
    state.block(),
    readAccount(state, address),
    Promise.all(denoms.map((denom) => balanceOf(denom))),
    Promise.all(validators.map(monikerOf)),
    readFeeTerms(state, chain, types),
    Promise.all(tokens.filter((contract) => !assetOf(contractDenom(contract), chain).listed).map(namesOf)),
  ]);
  return {
    ...block,
    account: account && { accountNumber: account.accountNumber, sequence: account.sequence },
    balances: balances.filter((balance) => balance !== undefined),
    validators: monikers.flat(),
    feeTerms,
    tokens: named.flat(),
  };
}
