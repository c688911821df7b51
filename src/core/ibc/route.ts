import { max } from '../bigint.ts';
import type { ChainClient } from '../client.ts';
import { type FailureCode, Fault, hasCode, isFault, Lie, Unavailable } from '../fault.ts';
import type { ChainState } from '../state/chain-state.ts';
import { type ChannelEnd, IBC, readChannelCount, readChannelEnd, TRANSFER_PORT } from '../state/ibc.ts';
import { assertGenuine } from './genuine.ts';

/** With no pin, this many of a chain's newest channels are searched. Any other can be named by its id. */
export const MAX_SEARCHED_CHANNELS = 32;
/** Anyone can open channels that claim a chain, and each is costly to check. */
export const MAX_TRIED_CHANNELS = 4;

/** A channel that is known to join two chains. */
export interface Route {
  channel: string;
  farChannel: string;
  /** `pinned` comes from the chain's settings. `checked` was compared with headers that we verified, now or before. */
  trust: 'pinned' | 'checked';
}

interface Ends extends Route {
  near: ChannelEnd;
  far: ChannelEnd;
}

async function endOn({ chain, read }: ChainClient, channel: string): Promise<ChannelEnd> {
  const { value } = await read((state) => readChannelEnd(state, channel));
  if (!value) throw new Fault('ibc-no-channel', `${chain.name} has no ${channel} for tokens.`, { values: { channel } });
  return value;
}

export type Connect = (chainId: string) => Promise<ChainClient>;

/** The chain that a channel says it leads to. `identifyRoute` tells whether it does. */
export async function claimedBy(from: ChainClient, channel: string, connect: Connect): Promise<ChainClient> {
  return connect((await endOn(from, channel)).client.chainId);
}

const pointsTo = ({ far }: ChannelEnd, other: ChannelEnd): boolean =>
  far.port === TRANSFER_PORT &&
  far.store === IBC.store &&
  far.channel === other.channel &&
  far.connection === other.connection &&
  far.client === other.client.id;

/** "Cannot be checked" invites a pin, so it is said only if nothing worse was found. */
async function allOrWorst(checks: Promise<void>[]): Promise<void> {
  const doubts: unknown[] = [];
  const keepDoubt = (error: unknown): void => {
    if (!isFault(error, 'ibc-uncheckable')) throw error;
    doubts.push(error);
  };
  await Promise.all(checks.map((check) => check.catch(keepDoubt)));
  if (doubts.length > 0) throw doubts[0];
}

/** Proves both ends, and that they are each other's. It says nothing of whether the channel still works. */
export async function identifyRoute(from: ChainClient, to: ChainClient, channel: string): Promise<Ends> {
  const pin = from.chain.channels.find((known) => known.channel === channel);
  const near = await endOn(from, channel);
  if (near.client.chainId !== to.chain.id || (pin && pin.chainId !== to.chain.id)) {
    throw new Fault('ibc-other-chain', `${channel} does not lead to ${to.chain.name}.`, { values: { channel } });
  }
  if (!near.far.channel) throw new Fault('ibc-closed', `${channel} is not open.`, { values: { channel } });

  const { value: far } = await to.read((state) => readChannelEnd(state, near.far.channel));
  const isMutual = far?.client.chainId === from.chain.id && pointsTo(near, far) && pointsTo(far, near);
  if (!isMutual || (pin && pin.counterpartyChannel !== far.channel)) {
    throw new Fault('ibc-impostor', `${channel} claims to join ${to.chain.name}, but that chain has no such channel.`, {
      values: { channel },
    });
  }
  // A false client on the far side would let its maker mint vouchers there, and redeem them against what we send.
  if (!pin) await allOrWorst([assertGenuine(from, near.client, to), assertGenuine(to, far.client, from)]);
  return { channel, farChannel: far.channel, trust: pin && !pin.checked ? 'pinned' : 'checked', near, far };
}

function assertWorking({ open, client }: ChannelEnd, chainName: string): void {
  const stuck = 'Tokens sent over it could be stuck.';
  if (client.status === 'frozen') {
    throw new Fault('ibc-frozen', `${chainName} has frozen this channel, after seeing conflicting blocks. ${stuck}`);
  }
  if (client.status === 'expired') {
    throw new Fault('ibc-expired', `This channel has expired on ${chainName}: it was unused for too long. ${stuck}`);
  }
  if (!open) throw new Fault('ibc-closed', `This channel is not open on ${chainName}.`);
}

/** Throws, with the reason, unless tokens can be sent over `channel` now. */
export async function checkRoute(from: ChainClient, to: ChainClient, channel: string): Promise<Route> {
  const { near, far, ...route } = await identifyRoute(from, to, channel);
  assertWorking(near, from.chain.name);
  assertWorking(far, to.chain.name);
  return route;
}

/** A verdict on a channel, as against a node that failed or a chain that cannot be read. */
const isRefusal = (error: unknown): error is Fault =>
  error instanceof Fault && !(error instanceof Lie || error instanceof Unavailable) && hasCode(error, 'ibc-*');

/** The channels that say that they lead to a chain: working ones first, and among them the oldest. */
async function readClaimants(state: ChainState, chainId: string): Promise<string[]> {
  const count = await readChannelCount(state);
  const first = max(count - BigInt(MAX_SEARCHED_CHANNELS), 0n);
  const ends = await Promise.all(
    Array.from({ length: Number(count - first) }, (_, index) =>
      readChannelEnd(state, `channel-${first + BigInt(index)}`).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
      }),
    ),
  );
  const isWorking = ({ open, client }: ChannelEnd): number => Number(open && client.status === 'active');
  return ends
    .flatMap((end) => (end?.client.chainId === chainId ? [end] : []))
    .sort((a, b) => isWorking(b) - isWorking(a))
    .map(({ channel }) => channel);
}

/** Whether no working channel to that chain is older. One that a stranger opens later cannot become that. */
export async function isFirstChannel(state: ChainState, chainId: string, channel: string): Promise<boolean> {
  if ((await readChannelCount(state)) > MAX_SEARCHED_CHANNELS) return false;
  return (await readClaimants(state, chainId))[0] === channel;
}

/**
 * The way to another chain. `cameBy` is the channel that brought the token here: if it leads there, it is the way,
 * since only over it does a voucher turn back into the token itself. Then comes the pinned channel, and only with no
 * pin those that were checked before, and a search.
 */
export async function findRoute(from: ChainClient, to: ChainClient, cameBy?: string): Promise<Route> {
  if (cameBy) {
    try {
      return await checkRoute(from, to, cameBy);
    } catch (error) {
      const elsewhere: FailureCode[] = ['ibc-other-chain', 'ibc-no-channel', 'ibc-unsupported'];
      if (!isRefusal(error) || !hasCode(error, ...elsewhere)) throw error;
    }
  }
  const known = from.chain.channels.filter(({ chainId }) => chainId === to.chain.id);
  const pin = known.find(({ checked }) => !checked);
  if (pin) return checkRoute(from, to, pin.channel);

  async function* candidates(): AsyncGenerator<string> {
    yield* known.map(({ channel }) => channel);
    yield* (await from.read((state) => readClaimants(state, to.chain.id))).value.slice(0, MAX_TRIED_CHANNELS);
  }
  let refusal: Fault | undefined;
  for await (const channel of candidates()) {
    try {
      return await checkRoute(from, to, channel);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusal ??= error;
    }
  }
  throw refusal ?? new Fault('ibc-no-route', `Sextant knows no channel from ${from.chain.name} to ${to.chain.name}.`);
}
