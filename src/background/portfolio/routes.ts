import * as v from 'valibot';
import { type Chain, ChainIdSchema, issuedAsset, tokenKey } from '../../core/chains/index.ts';
import { isFault, type Problem } from '../../core/fault.ts';
import { MAX_ACCOUNTS } from '../../core/keys/limits.ts';
import { chainById, enabledChains } from '../chains/index.ts';
import { type Account, accountOn, unlockedRoute } from '../keyring/index.ts';
import { noParams, route, text } from '../route.ts';
import { prepareClaim } from './claim.ts';
import { type Holder, holderOf } from './holder.ts';

/** A token as its issuer names it. Holdings with one `key` add up, on whichever chain they are. */
export interface Token {
  key: string;
  symbol: string;
  decimals: number;
  listed: boolean;
}

/** All that Home draws of one chain, so that its first frame needs no chain's list of assets. */
export interface ChainHoldings {
  holders: Holder[];
  mainDenom: string;
  /** By their denoms on this chain. */
  tokens: Record<string, Token>;
}

const mainDenomOf = (chain: Chain): string =>
  chain.assets.find(({ denom }) => denom === chain.stakeDenom)?.denom ?? chain.feeTokens[0]?.denom ?? '';

/** An address that several accounts share is the first one's. */
async function distinctAccounts(chain: Chain, ids: string[]): Promise<Account[]> {
  const located = ids.map((id) =>
    accountOn(chain, id).catch((error: unknown) =>
      isFault(error, 'account-not-on-chain') ? [] : Promise.reject(error),
    ),
  );
  const accounts = (await Promise.all(located)).flat();
  return accounts.filter(({ address }, at) => accounts.findIndex((other) => other.address === address) === at);
}

const Subject = v.object({
  chainId: ChainIdSchema,
  accountIds: v.pipe(v.array(text(64)), v.maxLength(MAX_ACCOUNTS)),
  fresh: v.optional(v.object({ openedAt: v.number() })),
});

async function readChain({
  chainId,
  accountIds,
  fresh,
}: v.InferOutput<typeof Subject>): Promise<{ last: ChainHoldings; problem?: Problem; clockOffset?: bigint }> {
  const [chain, chains] = await Promise.all([chainById(chainId), enabledChains()]);
  const accounts = await distinctAccounts(chain, accountIds);
  const read = await Promise.all(accounts.map((account) => holderOf(chain, account, fresh)));
  const holders = read.map(({ holder }) => holder);
  const mainDenom = mainDenomOf(chain);
  const held = holders.flatMap(({ positions, needs }) => [...positions, ...(needs ? [needs] : [])]);
  const tokens = [...new Set([mainDenom, ...held.map(({ denom }) => denom)])].map((denom) => {
    const { symbol, decimals, listed } = issuedAsset(denom, chain, chains);
    return [denom, { key: tokenKey(denom, chain), symbol, decimals, listed }] as const;
  });
  return {
    last: { holders, mainDenom, tokens: Object.fromEntries(tokens) },
    problem: read.find(({ problem }) => problem)?.problem,
    clockOffset: read.find(({ clockOffset }) => clockOffset !== undefined)?.clockOffset,
  };
}

export const portfolioRoutes = {
  'portfolio.chains': route(noParams, async () => (await enabledChains()).map(({ id, name }) => ({ id, name }))),
  /** Like a view: the saved figures at once, or with `fresh` a try for new ones. */
  'portfolio.chain': unlockedRoute(Subject, readChain),
  'portfolio.prepareClaim': unlockedRoute(
    v.object({ reviewId: text(64), chainId: ChainIdSchema, accountId: text(64) }),
    prepareClaim,
  ),
};
