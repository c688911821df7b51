import type { Chain } from '../chains/index.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import type { Trace } from '../state/ibc-traces.ts';
import { across } from './vouchers.ts';

/** More than any wallet or router makes. */
const MAX_HOPS = 4;

/** The chain behind a channel that is not pinned, if it is proven genuine. */
export type ProveChannel = (from: Chain, channel: string) => Promise<Chain | undefined>;

/** The chains that a voucher came through, ending with its issuer. Undefined unless each channel is pinned or proven. */
export async function wayBack(
  { hops }: Trace,
  chain: Chain,
  chains: readonly Chain[],
  prove: ProveChannel,
): Promise<Chain[] | undefined> {
  if (hops.length > MAX_HOPS) return undefined;
  const way: Chain[] = [];
  for (const { port, channel } of hops) {
    const here = way.at(-1) ?? chain;
    const pinned = { ...here, channels: here.channels.filter(({ checked }) => !checked) };
    const next = port === TRANSFER_PORT && (across(pinned, channel, chains) ?? (await prove(here, channel)));
    if (!next) return undefined;
    way.push(next);
  }
  return way;
}
