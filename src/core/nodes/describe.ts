import { EMPTY } from '../bytes.ts';
import * as p from '../proto/index.ts';
import type { RpcNode } from './types.ts';

/** What a node says of its chain. None of it is proven: it only fills in a form for the user to check. */
export interface ChainClaims {
  chainId: string;
  prefix: string | undefined;
  denom: string | undefined;
  symbol: string | undefined;
  decimals: number | undefined;
  gasPrice: string | undefined;
}

const OneText = p.message('OneText', { text: p.field(1, p.string) });
const StakingParams = p.message('QueryParamsResponse', {
  params: p.field(1, p.message('Params', { bondDenom: p.field(5, p.string) })),
});
const DenomUnit = p.message('DenomUnit', { denom: p.field(1, p.string), exponent: p.field(2, p.uint32) });
const DenomMetadata = p.message('QueryDenomMetadataResponse', {
  metadata: p.field(
    1,
    p.message('Metadata', {
      units: p.repeated(2, DenomUnit),
      display: p.field(4, p.string),
      symbol: p.field(6, p.string),
    }),
  ),
});

const MAX_CLAIM_LENGTH = 128;
const short = (text: string | undefined): string | undefined => text?.slice(0, MAX_CLAIM_LENGTH) || undefined;

export async function describeChain(node: RpcNode): Promise<ChainClaims> {
  /** Older chains lack some of these queries, which leaves that part of the form empty. */
  async function ask<T>(
    path: string,
    reply: { decode(bytes: Uint8Array, options: { unknown: 'skip' }): T },
    data = EMPTY,
  ): Promise<T | undefined> {
    try {
      const { code, value = EMPTY } = await node.abciQuery({ path, data });
      return code === 0 ? reply.decode(value, { unknown: 'skip' }) : undefined;
    } catch {
      return undefined;
    }
  }

  const [{ chainId }, prefix, staking, config] = await Promise.all([
    node.status(),
    ask('/cosmos.auth.v1beta1.Query/Bech32Prefix', OneText),
    ask('/cosmos.staking.v1beta1.Query/Params', StakingParams),
    ask('/cosmos.base.node.v1beta1.Service/Config', OneText),
  ]);
  const prices = (config?.text ?? '').split(',', 100).map((price) => /^(\d{1,30}(?:\.\d{1,18})?)(\D.*)$/.exec(price));
  const denom = short(staking?.params.bondDenom) ?? short(prices[0]?.[2]);
  const price = prices.find((match) => match?.[2] === denom)?.[1];
  const { metadata } =
    (await ask('/cosmos.bank.v1beta1.Query/DenomMetadata', DenomMetadata, OneText.encode({ text: denom }))) ?? {};
  return {
    chainId,
    prefix: short(prefix?.text),
    denom,
    symbol: short(metadata?.symbol) ?? short(metadata?.display.toUpperCase()),
    decimals: metadata?.units.find((unit) => unit.denom === metadata.display)?.exponent,
    gasPrice: price?.includes('.') ? price.replace(/\.?0*$/, '') : price,
  };
}
