import { max } from '../bigint.ts';
import type { Guess, Head, LightClient } from '../light/index.ts';
import type { RpcNode } from '../nodes/index.ts';
import type { Clock } from '../time.ts';
import { HEAD_SHARED_FOR } from './limits.ts';

type Held<T> = Map<string, { since: bigint; floor: bigint; answer: Promise<T> }>;

/**
 * Lets a stream of requests share each node's newest header, or a guess at it, for a moment. The sharing ends as soon
 * as a higher header is given out, so that whoever has been shown a transaction's result reads a state that includes it.
 */
export function sharingHead(light: LightClient, clock: Clock): LightClient {
  const heads: Held<Head> = new Map();
  const guesses: Held<Guess | undefined> = new Map();
  let highest = 0n;
  const note = <T extends { height: bigint }>(header: T): T => {
    highest = max(highest, header.height);
    return header;
  };

  const forget = (): void => {
    heads.clear();
    guesses.clear();
    highest = 0n;
  };

  function share<T>(
    held: Held<T>,
    { url }: RpcNode,
    ask: () => Promise<T>,
    headOf: (answer: T) => Head | Promise<Head> | undefined,
  ): Promise<T> {
    const [now, last] = [clock.now(), held.get(url)];
    if (last && last.floor >= highest && now >= last.since && now - last.since < HEAD_SHARED_FOR) return last.answer;
    const entry = { since: now, floor: highest, answer: ask() };
    held.set(url, entry);
    entry.answer
      .then(async (answer) => (await headOf(answer))?.verified)
      .then(
        (header) => header && Object.assign(entry, { floor: note(header).height }),
        () => held.get(url) === entry && held.delete(url),
      );
    return entry.answer;
  }

  return {
    ...light,
    latest: (node) =>
      share(
        heads,
        node,
        () => light.latest(node),
        (head) => head,
      ),
    guess: (node) =>
      share(
        guesses,
        node,
        () => light.guess(node),
        (guess) => guess?.head,
      ),
    at: (node, height) => light.at(node, height).then(note),
    pin: (checkpoint) => light.pin(checkpoint).finally(forget),
    renew: (options) => light.renew(options).finally(forget),
  };
}
