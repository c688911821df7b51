import { MAX_TRACES, type Origin } from '../../core/ibc/vouchers.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { isVoucher } from '../../core/state/ibc-traces.ts';
import { untilKnown, useView } from '../proof/index.ts';

/** Such as "uatom from Cosmos Hub, through Osmosis". */
export function describeOrigin({ base, hops }: Origin): string {
  const unknown = hops.find(({ chainName }) => !chainName);
  if (unknown) return `From an unknown channel (${unknown.channel}). It calls itself ${base}`;
  const [issuer, ...between] = hops.map(({ chainName }) => chainName).reverse();
  return `${base} from ${issuer}${between.length ? `, through ${between.join(' and ')}` : ''}`;
}

/** Says where tokens that have no name came from, by their proven traces. The text holds a stranger's words. */
export function useOrigins(chainId: string, unnamed: readonly string[]): (denom: string) => string | undefined {
  const denoms = unnamed.filter(isVoucher).slice(0, MAX_TRACES);
  const { value, basis } = useView('ibc.origins', denoms.length ? { chainId, denoms } : null, { everyMs: untilKnown });
  return (denom) => {
    const origin = value?.[denoms.indexOf(denom)];
    return origin && basis && describeOrigin(origin) + caveatOf(standingOf(basis));
  };
}
