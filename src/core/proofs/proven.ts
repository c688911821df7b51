import { EMPTY, toHex } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { Head, LightClient, TrustedHeader } from '../light/index.ts';
import type { QueryReply, RpcNode } from '../nodes/index.ts';
import { early, type InFlight, ignore, once } from '../promises.ts';
import type { HintMemory, StoreKey } from './hints.ts';
import type { Place } from './ics23.ts';
import { provenReading, type Reading } from './reading.ts';
import type { Snapshot } from './snapshot.ts';
import { queryKey, queryListing, verifyPlace } from './store-query.ts';
import { firstEntry, type Source, walk } from './walk.ts';

/** The SDK refuses to prove the state after a chain's first block. */
export const FIRST_PROVABLE_HEIGHT = 2n;

export interface Heights {
  /** The newest provable height when left out. */
  height?: bigint;
  /** Passes over a node whose newest provable height is lower, such as before a transaction that is known to be in. */
  minHeight?: bigint;
}

export interface Haste {
  /**
   * Takes a height up to three blocks below the newest, if that saves a round trip. It still includes every result
   * that has been proven. For figures to show, never for planning a transaction.
   */
  recent?: boolean;
  /** Names a reading that is made again and again. The keys that it needed last time are asked for at the start. */
  name?: string;
}

export interface Prover {
  light: Pick<LightClient, 'latest' | 'guess' | 'at' | 'blame'>;
  hints: HintMemory;
  /** Lets readings that run side by side share a proof. */
  queries?: InFlight<QueryReply>;
}

export const nodeBehind = (): Unavailable =>
  new Unavailable('height-ahead', 'The node has not reached that block yet.');

/** A header's app hash commits to the state that the block before it left. */
async function aim(
  light: Prover['light'],
  node: RpcNode,
  { height, minHeight = FIRST_PROVABLE_HEIGHT }: Heights,
  head: Promise<Head> | undefined,
): Promise<{ height: bigint; claimedHash?: Uint8Array; verified: Promise<TrustedHeader> }> {
  if (height !== undefined) {
    if (height < FIRST_PROVABLE_HEIGHT) throw new Fault('bad-height', 'No state before block 2 can be proven.');
    return { height, verified: early(light.at(node, height + 1n)) };
  }
  const { claimed, verified } = await (head ?? light.latest(node));
  early(verified);
  if (claimed.height - 1n < minHeight) throw nodeBehind();
  return { height: claimed.height - 1n, claimedHash: claimed.appHash, verified };
}

/** Runs `reader` on one node's state, with every answer checked against a verified header. */
export async function readProven<T>(
  { light, hints, queries }: Prover,
  node: RpcNode,
  reader: (snapshot: Snapshot) => Promise<T>,
  { recent, name, ...heights }: Heights & Haste = {},
): Promise<Reading<T>> {
  const mayGuess = recent && heights.height === undefined && heights.minHeight === undefined;
  const guess = mayGuess ? await light.guess(node) : undefined;
  const target = early(aim(light, node, heights, guess?.head));
  /** The height to ask at until the header has come. */
  let guessed = guess && guess.height - 1n;
  target.then(() => {
    guessed = undefined;
  }, ignore);
  const trusted = once(async () => (await target).verified);
  let over = false;
  let lie: Lie | undefined;

  const ask = (place: string, wanted: StoreKey, height: bigint, isGuess = false): Promise<QueryReply> => {
    if (over) throw new Fault('read-over', 'The state was asked for after its reading had ended.');
    const send = (): Promise<QueryReply> => queryKey(node, { ...wanted, height, prove: true, guess: isGuess });
    return queries ? queries.share(`${node.url} ${height} ${isGuess} ${place}`, send) : send();
  };
  async function fetchProof(place: string, wanted: StoreKey): Promise<QueryReply> {
    const onGuess = guessed !== undefined && {
      height: guessed,
      reply: ask(place, wanted, guessed, true).catch(ignore),
    };
    const { height } = await target;
    return (onGuess && onGuess.height === height && (await onGuess.reply)) || ask(place, wanted, height);
  }
  const placeOf = ({ store, key }: StoreKey): string => `${store}/${toHex(key)}`;
  const expected = new Map(
    (name ? hints.keysOf(name) : []).map((each) => [placeOf(each), early(fetchProof(placeOf(each), each))]),
  );
  const needed = new Map<string, StoreKey>();

  const locate = async (store: string, key: Uint8Array): Promise<Place> => {
    const place = placeOf({ store, key });
    if (name) needed.set(place, { store, key });
    const reply = expected.get(place) ?? early(fetchProof(place, { store, key }));
    const { appHash } = await trusted();
    try {
      return verifyPlace(await reply, store, key, appHash);
    } catch (error) {
      if (error instanceof Lie) lie ??= error;
      throw error;
    }
  };
  const sourceOf = (store: string, prefix: Uint8Array): Source => ({
    locate: (key) => locate(store, key),
    askForKeys: async () => (await queryListing(node, store, prefix)).map(({ key }) => key),
  });

  const snapshot: Snapshot = {
    proven: true,
    async id() {
      if (guess) return `guess ${guess.id}`;
      const { height, claimedHash = EMPTY } = await target;
      return `${height}/${toHex(claimedHash)}`;
    },
    block: async () => ({ time: (await trusted()).time, height: (await target).height }),
    exactTime: once(async () => (await light.at(node, (await trusted()).height - 1n)).time),
    get: async (store, key) => (await locate(store, key)).at?.value,
    first: (store, prefix) => firstEntry(sourceOf(store, prefix), prefix),
    async list(store, prefix, options) {
      const start = options.from ?? prefix;
      const listed = hints.recall(store, start) ?? options.hints;
      const listing = await walk(sourceOf(store, prefix), prefix, { ...options, hints: listed });
      hints.remember(
        store,
        start,
        listing.entries.map(({ key }) => key),
      );
      return listing;
    },
  };

  try {
    const value = await reader(snapshot);
    // A reader may catch a failure, or never await a proof, but a node that lied must still be known for it.
    if (lie) throw lie;
    if (name) hints.rememberKeysOf(name, [...needed.values()]);
    return provenReading(value, (await target).height, await trusted(), node.url);
  } catch (error) {
    const failure = lie ?? error;
    // A lie about the header itself has been judged already, and fails this too.
    if (failure instanceof Lie) await light.blame(node, await trusted(), failure);
    throw failure;
  } finally {
    over = true;
  }
}
