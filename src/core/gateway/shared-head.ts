import { max } from '../bigint.ts';
import type { LightClient } from '../light/index.ts';
import type { RpcNode } from '../nodes/index.ts';
import type { Clock } from '../time.ts';
import { HEAD_SHARED_FOR } from './limits.ts';

type Latest = Awaited<ReturnType<LightClient['latest']>>;

/**
 * Lets a stream of requests share each node's newest header for a moment. The sharing ends as soon as a higher header
 * is verified, so that whoever has been shown a transaction's result reads a state that includes it.
 */
export function sharingHead(light: LightClient, clock: Clock): LightClient {
  const heads = new Map<string, { since: bigint; floor: bigint; latest: Promise<Latest> }>();
  let highest = 0n;
  const note = <T extends { height: bigint }>(header: T): T => {
    highest = max(highest, header.height);
    return header;
  };

  const forget = (): void => {
    heads.clear();
    highest = 0n;
  };

  /** The light client may join a request that left before `floor` was verified. */
  async function notBelow(node: RpcNode, floor: bigint): Promise<Latest> {
    const latest = await light.latest(node);
    return latest.claimed.height < floor ? light.latest(node) : latest;
  }

  return {
    ...light,
    latest(node) {
      const now = clock.now();
      const held = heads.get(node.url);
      if (held && held.floor >= highest && now >= held.since && now - held.since < HEAD_SHARED_FOR) return held.latest;
      const head = { since: now, floor: highest, latest: notBelow(node, highest) };
      heads.set(node.url, head);
      head.latest
        .then(({ verified }) => verified)
        .then(
          (header) => Object.assign(head, { floor: note(header).height }),
          () => heads.get(node.url) === head && heads.delete(node.url),
        );
      return head.latest;
    },
    at: (node, height) => light.at(node, height).then(note),
    pin: (checkpoint) => light.pin(checkpoint).finally(forget),
    renew: (options) => light.renew(options).finally(forget),
  };
}
