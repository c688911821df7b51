import type { Chain } from '../../core/chains/index.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import type { ChannelFact } from '../../core/tx/review/index.ts';
import type { Path } from '../../core/tx/sentence.ts';
import { allChains, chainById } from '../chains/index.ts';
import { ibcRoutes } from '../ibc/routes.ts';

interface Hop {
  chain: Chain | undefined;
  pinned: boolean;
  problem?: Problem;
}

/** A chain that is off is never contacted, so the list's word is all that there is for a hop from it or to it. */
async function hopFrom({ chain }: Hop, channel: string): Promise<Hop> {
  if (!chain) return { chain, pinned: false };
  try {
    const { toChainId, trust } = await ibcRoutes['ibc.channel'].handle({ chainId: chain.id, channel });
    return { chain: await chainById(toChainId), pinned: trust === 'pinned' };
  } catch (error) {
    const pin = chain.channels.find((each) => each.channel === channel);
    const listed = (await allChains()).find((each) => each.chain.id === pin?.chainId);
    return { chain: listed?.chain, pinned: true, problem: problemOf(error) };
  }
}

/** Proves each hop on the chain that it leaves, and names `denoms` as the chain that it reaches does. */
export async function checkPaths(chainId: string, paths: Path[], denoms: string[]): Promise<ChannelFact[]> {
  const start = await chainById(chainId);
  const hops = new Map<string, Promise<Hop>>();

  function follow(path: Path): Promise<Hop> {
    const channel = path.at(-1);
    if (channel === undefined) return Promise.resolve({ chain: start, pinned: true });
    const key = JSON.stringify(path);
    const hop = hops.get(key) ?? follow(path.slice(0, -1)).then((before) => hopFrom(before, channel));
    hops.set(key, hop);
    return hop;
  }

  return Promise.all(
    paths.map(async (path) => {
      const { chain, pinned, problem } = await follow(path);
      const to = chain && {
        name: chain.name,
        pinned,
        sameKeys: chain.keyType === start.keyType && chain.coinType === start.coinType,
        assets: chain.assets.filter(({ denom }) => denoms.includes(denom)),
      };
      return { path, to, problem };
    }),
  );
}
