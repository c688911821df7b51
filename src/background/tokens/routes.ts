import * as v from 'valibot';
import { type Chain, ChainIdSchema, contractDenom, contractOf } from '../../core/chains/index.ts';
import { type Cw20Allowance, readCw20Allowances } from '../../core/state/cw20.ts';
import { ifReadable } from '../../core/state/holdings.ts';
import type { ChainState, Items } from '../../core/state/index.ts';
import { readView } from '../chains/index.ts';
import { route, text } from '../route.ts';
import { viewRoute } from '../views.ts';
import { addToken, lookUpToken, removeToken } from './contracts.ts';

const Token = v.object({ chainId: ChainIdSchema, contract: text(2000) });

/** Over the chain's added tokens. No index leads from an account to the contracts that it has used. */
async function readAllowances(
  state: ChainState,
  { assets }: Chain,
  owner: string,
): Promise<Items<Cw20Allowance & { contract: string; denom: string }>> {
  const contracts = assets.flatMap(({ denom }) => contractOf(denom) ?? []);
  const lists = await Promise.all(contracts.map((each) => readCw20Allowances(state, each, owner).catch(ifReadable)));
  return {
    items: contracts.flatMap(
      (contract, at) => lists[at]?.items.map((item) => ({ ...item, contract, denom: contractDenom(contract) })) ?? [],
    ),
    complete: lists.every((list) => list?.complete),
  };
}

export const tokensRoutes = {
  'tokens.lookUp': route(Token, (p) => lookUpToken(p.chainId, p.contract)),
  'tokens.add': route(Token, (p) => addToken(p.chainId, p.contract)),
  'tokens.remove': route(Token, (p) => removeToken(p.chainId, p.contract)),
  'tokens.allowances': viewRoute({
    name: 'token-allowances',
    version: 1,
    params: { address: text(200) },
    read: ({ chainId, address }) =>
      readView(chainId, (state, chain) => readAllowances(state, chain, address), { key: address }),
  }),
};
