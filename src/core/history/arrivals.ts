import type { ChainClient } from '../client.ts';
import { type Arrival, readArrival } from '../state/ibc-packets.ts';
import { packetKey } from './describe.ts';
import type { Entry, Part } from './model.ts';

/** Entries in one reading. Each packet costs three proofs. */
const MAX_AT_ONCE = 100;

const awaitsProof = ({ kind, proven, packet }: Part): boolean => kind === 'ibc-in' && !proven && !!packet;

/** The entry with each credit proven or struck out, as its packet's acknowledgement says. */
export function withArrivals<E extends Entry>(entry: E, arrivals: Map<string, Arrival>): E | undefined {
  const arrivalOf = (part: Part): Arrival | undefined =>
    awaitsProof(part) ? arrivals.get(packetKey(part)) : undefined;
  if (!entry.parts.some((part) => arrivalOf(part) === 'accepted' || arrivalOf(part) === 'refused')) return undefined;
  const parts = entry.parts
    .filter((part) => arrivalOf(part) !== 'refused')
    .map((part) => (arrivalOf(part) === 'accepted' ? { ...part, proven: true } : part));
  return { ...entry, parts, ...(parts.length === 0 && { title: 'Refused transfer' }) };
}

/**
 * A relayer's transaction succeeds whether or not the chain takes the tokens, so a credit is proven by the
 * acknowledgement in state. Gives the entries that changed.
 */
export async function proveArrivals<E extends Entry>(client: ChainClient, entries: readonly E[]): Promise<E[]> {
  // Nothing would be gained for a transaction that is itself the node's word.
  const waiting = entries.filter(({ basis, parts }) => basis.kind === 'proven' && parts.some(awaitsProof));
  const changed: E[] = [];
  for (let start = 0; start < waiting.length; start += MAX_AT_ONCE) {
    const batch = waiting.slice(start, start + MAX_AT_ONCE);
    const packets = batch.flatMap(({ parts }) => parts.filter(awaitsProof).flatMap(({ packet }) => packet ?? []));
    const minHeight = batch.reduce((top, { height = 0n }) => (height > top ? height : top), 0n);
    const { value, basis } = await client.read(
      (state) =>
        Promise.all(
          packets.map(
            async (packet) =>
              [packetKey({ packet }), await readArrival(state, packet.channel, packet.sequence)] as const,
          ),
        ),
      { minHeight },
    );
    if (basis.kind === 'proven') changed.push(...batch.flatMap((entry) => withArrivals(entry, new Map(value)) ?? []));
  }
  return changed;
}
