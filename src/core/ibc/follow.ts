import type { ChainClient } from '../client.ts';
import { Fault, Unavailable } from '../fault.ts';
import type { Basis, BlockMoment, Reading } from '../proofs/index.ts';
import type { ChainState } from '../state/chain-state.ts';
import { type Arrival, isPacketOutstanding, readArrival } from '../state/ibc-packets.ts';
import { revisionOf } from './genuine.ts';
import { type Packet, packetsOf } from './packets.ts';
import { type Connect, claimedBy, identifyRoute } from './route.ts';

/**
 * What the other chain did with a transfer. Only `travelling` can still change. `unreadable` means that it took the
 * packet, and gave an answer that does not say whether the tokens were credited.
 */
export type Fate = 'travelling' | 'delivered' | 'refused' | 'timed-out' | 'unreadable';

interface Leg extends Packet {
  /** The chain that the channel was shown to join, and its own id for the channel. */
  to: { chainId: string; channel: string };
}

export interface Transfer extends Leg {
  fate: Fate;
  /** What proves the fate, on the other chain. */
  fateBasis: Basis;
  /** The sender has the tokens back. */
  refunded: boolean;
}

/** A transaction's transfers, and the block that holds it. */
export interface Journey {
  height: bigint;
  transfers: Transfer[];
}

/** `block` is where `arrival` was read. No block after it can take a packet whose deadline it has reached. */
export function fateOf(
  packet: Pick<Packet, 'timeoutHeight' | 'timeoutTimestamp'>,
  arrival: Arrival,
  block: BlockMoment & { revision: bigint },
): Fate {
  if (arrival === 'accepted') return 'delivered';
  if (arrival === 'unanswered') return 'travelling';
  if (arrival !== 'absent') return arrival;
  const { revisionNumber, revisionHeight } = packet.timeoutHeight;
  const pastTime = packet.timeoutTimestamp > 0n && block.time >= packet.timeoutTimestamp;
  const pastHeight =
    revisionNumber + revisionHeight > 0n &&
    (block.revision === revisionNumber ? block.height + 1n >= revisionHeight : block.revision > revisionNumber);
  return pastTime || pastHeight ? 'timed-out' : 'travelling';
}

const comesBack = (fate: Fate): boolean => fate === 'refused' || fate === 'timed-out';

/** Whether there is nothing more to wait for. */
export const hasEnded = ({ fate, refunded }: Pick<Transfer, 'fate' | 'refunded'>): boolean =>
  comesBack(fate) ? refunded : fate !== 'travelling';

/** A packet's number means something only on the true other end: any other channel has packets of that number too. */
async function legOf(from: ChainClient, packet: Packet, connect: Connect): Promise<Leg> {
  const to = await claimedBy(from, packet.channel, connect);
  const { farChannel } = await identifyRoute(from, to, packet.channel);
  return { ...packet, to: { chainId: to.chain.id, channel: farChannel } };
}

async function departureOf(
  from: ChainClient,
  hash: Uint8Array,
  connect: Connect,
): Promise<{ height: bigint; transfers: Leg[] }> {
  const receipt = await from.receipt(hash, { everyNode: true });
  if (!receipt?.value.outcome) throw new Unavailable('no-receipt', 'No node has shown how this transaction ended.');
  if (receipt.basis.kind !== 'proven' && !from.trustNode) {
    throw new Fault(
      'ibc-unproven',
      `Transactions on ${from.chain.name} cannot be proven, so neither can this delivery.`,
    );
  }
  const transfers: Leg[] = [];
  for (const packet of packetsOf(receipt.value)) transfers.push(await legOf(from, packet, connect));
  return { height: receipt.value.height, transfers };
}

async function withFate(leg: Leg & Partial<Transfer>, connect: Connect): Promise<Omit<Transfer, 'refunded'>> {
  const to = await connect(leg.to.chainId);
  const readFate = async (state: ChainState): Promise<Fate> => {
    const [arrival, block] = await Promise.all([readArrival(state, leg.to.channel, leg.sequence), state.block()]);
    return fateOf(leg, arrival, { ...block, revision: revisionOf(to.chain.id) });
  };
  // A node that lags must not take a delivery back.
  const minHeight = leg.fateBasis?.kind === 'proven' ? leg.fateBasis.height : undefined;
  const { value: fate, basis } = await to.read(readFate, { minHeight });
  return { ...leg, fate, fateBasis: basis };
}

/**
 * Proves where each of a transaction's transfers stands now. The reading's own basis is on the sending chain, and
 * proves any refund. `earlier`, a result of this function, spares proving the transaction and its channels again.
 */
export async function followTransfers(
  from: ChainClient,
  hash: Uint8Array,
  connect: Connect,
  earlier?: Journey,
): Promise<Reading<Journey>> {
  const { height, transfers: legs } = earlier ?? (await departureOf(from, hash, connect));
  const arrived = await Promise.all(legs.map((leg) => withFate(leg, connect)));
  // The sender's chain forgets a packet however it ends, and knew nothing of it before its block. So forgetting shows
  // a refund only from that block on, and only once the other chain has proven that the tokens stay out.
  return from.read(
    async (state) => ({
      height,
      transfers: await Promise.all(
        arrived.map(async (leg) => ({
          ...leg,
          refunded: comesBack(leg.fate) && !(await isPacketOutstanding(state, leg.channel, leg.sequence)),
        })),
      ),
    }),
    { minHeight: height },
  );
}
