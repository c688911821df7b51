import { assetOf, type Chain } from '../../core/chains/index.ts';
import { voucherAsset } from '../../core/chains/naming.ts';
import { wayBack } from '../../core/ibc/issuer.ts';
import { isFirstChannel } from '../../core/ibc/route.ts';
import { ignore } from '../../core/promises.ts';
import { standingOf } from '../../core/standing.ts';
import { isVoucher, readTrace } from '../../core/state/ibc-traces.ts';
import { editSetup } from '../chains/changes.ts';
import { allChains, chainById, clientFor, findChain } from '../chains/index.ts';
import { neighboursFor } from '../chains/neighbours.ts';
import { isPinnedByUser, knownSetup } from '../chains/settings.ts';
import { MAX_VOUCHERS } from '../chains/setup.ts';

/** Anyone can send an account vouchers, and each costs proofs to look into. */
const MAX_TRIED = 20;
/** By chain, the vouchers that got no origin while it had the same channels. */
const tried = new Map<string, { channels: string; seen: Set<string> }>();

/**
 * A genuine channel may have been false once, so only the first between two chains counts, and none beside a pin.
 * A chain's validators can make vouchers out of nothing, so none counts on a chain that a site suggested.
 */
async function checkedEnd({ id, channels }: Chain, channel: string): Promise<Chain | undefined> {
  const to = channels.find((known) => known.channel === channel)?.chainId;
  if (to === undefined || channels.some(({ chainId, checked }) => chainId === to && !checked)) return undefined;
  if ((await findChain(id))?.origin !== 'built-in' && !(await isPinnedByUser(id))) return undefined;
  const { value: isFirst } = await (await clientFor(id)).read((state) => isFirstChannel(state, to, channel));
  return isFirst ? chainById(to) : undefined;
}

/** Whether it got an origin. */
async function nameVoucher(chainId: string, denom: string): Promise<boolean> {
  const client = await clientFor(chainId);
  const { value: trace, basis } = await client.read((state) => readTrace(state, denom));
  if (!trace || standingOf(basis) !== 'proven') return false;
  const chains = neighboursFor((await knownSetup(chainId)).origin, await allChains());
  const [first, ...rest] = (await wayBack(trace, client.chain, chains, checkedEnd)) ?? [];
  if (!first) return false;
  const origin = { chainId: (rest.at(-1) ?? first).id, denom: trace.base };
  const way = { denom, origin, channel: trace.hops[0]?.channel ?? '', via: rest.length > 0 ? first.name : undefined };
  const asset = voucherAsset(await chainById(chainId), way, chains);
  if (!asset || ((await findChain(chainId))?.vouchers?.length ?? 0) >= MAX_VOUCHERS) return false;
  await editSetup(chainId, (setup) => {
    const others = setup.vouchers?.filter((voucher) => voucher.denom !== denom) ?? [];
    return { ...setup, vouchers: [...others, { ...asset, origin }] };
  });
  return true;
}

/** Gives a name and an origin to those of `denoms` whose way can be proven. */
export async function nameVouchers(chainId: string, denoms: readonly string[]): Promise<void> {
  const chain = await chainById(chainId);
  const [last, channels] = [tried.get(chainId), JSON.stringify(chain.channels)];
  const seen = last?.channels === channels ? last.seen : new Set<string>();
  tried.set(chainId, { channels, seen });
  const unnamed = denoms
    .filter((denom) => isVoucher(denom) && !seen.has(denom) && !assetOf(denom, chain).origin)
    .slice(0, MAX_TRIED - seen.size);
  for (const denom of unnamed) seen.add(denom);
  // One that cannot be proven stays as it is shown already: by its denom, and added to nothing.
  for (const denom of unnamed) {
    if (await nameVoucher(chainId, denom).catch(ignore)) seen.delete(denom);
  }
}
