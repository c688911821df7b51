import { assetOf, type Chain } from '../../core/chains/index.ts';
import { voucherAsset } from '../../core/chains/naming.ts';
import { wayBack } from '../../core/ibc/issuer.ts';
import { claimedBy, identifyRoute } from '../../core/ibc/route.ts';
import { ignore } from '../../core/promises.ts';
import { standingOf } from '../../core/standing.ts';
import { isVoucher, readTrace } from '../../core/state/ibc-traces.ts';
import { editSetup } from '../chains/changes.ts';
import { allChains, chainById, clientFor, findChain } from '../chains/index.ts';
import { isPinnedByUser } from '../chains/settings.ts';
import { MAX_VOUCHERS } from '../chains/setup.ts';

/** Anyone can send an account vouchers, and to check a channel costs many headers. */
const MAX_TRIED = 20;
const tried = new Map<string, Set<string>>();

/** A chain's validators can make vouchers out of nothing, so those of a chain that a site suggested prove no origin. */
async function proveChannel({ id }: Chain, channel: string): Promise<Chain | undefined> {
  if ((await findChain(id))?.origin !== 'built-in' && !(await isPinnedByUser(id))) return undefined;
  const from = await clientFor(id);
  const to = await claimedBy(from, channel, clientFor);
  await identifyRoute(from, to, channel);
  return to.chain;
}

async function nameVoucher(chainId: string, denom: string): Promise<void> {
  const client = await clientFor(chainId);
  const { value: trace, basis } = await client.read((state) => readTrace(state, denom));
  if (!trace || standingOf(basis) !== 'proven') return;
  const chains = (await allChains()).map(({ chain }) => chain);
  const [first, ...rest] = (await wayBack(trace, client.chain, chains, proveChannel)) ?? [];
  if (!first) return;
  const origin = { chainId: (rest.at(-1) ?? first).id, denom: trace.base };
  const way = { denom, origin, channel: trace.hops[0]?.channel ?? '', via: rest.length > 0 ? first.name : undefined };
  const asset = voucherAsset(await chainById(chainId), way, chains);
  if (!asset) return;
  await editSetup(chainId, (setup) => {
    const others = setup.vouchers?.filter((voucher) => voucher.denom !== denom) ?? [];
    return { ...setup, vouchers: [...others, { ...asset, origin }].slice(-MAX_VOUCHERS) };
  });
}

/** Gives a name and an origin to those of `denoms` whose way can be proven. Each is tried once while the background runs. */
export async function nameVouchers(chainId: string, denoms: readonly string[]): Promise<void> {
  const chain = await chainById(chainId);
  const seen = tried.get(chainId) ?? new Set();
  tried.set(chainId, seen);
  const unnamed = denoms
    .filter((denom) => isVoucher(denom) && !seen.has(denom) && !assetOf(denom, chain).origin)
    .slice(0, MAX_TRIED - seen.size);
  for (const denom of unnamed) seen.add(denom);
  // One that cannot be proven stays as it is shown already: by its denom, and added to nothing.
  for (const denom of unnamed) await nameVoucher(chainId, denom).catch(ignore);
}
