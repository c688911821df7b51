/** As in BIP-44's account discovery, the search ends after this many unused indexes in a row. */
export const GAP = 5;
export const MAX_INDEXES = 100;
const CHAINS_AT_ONCE = 4;

export const endOf = (highest: number): number => Math.min(highest + 1 + GAP, MAX_INDEXES);

export interface Scan {
  /** For each chain, the first index that has not been looked at. */
  reached: ReadonlyMap<string, number>;
  /** The highest index that is known to be in use, or −1. */
  highest: number;
  /** Looks at the indexes from `from` up to `to`. It gives the highest in use, or −1; undefined gives the chain up. */
  look(chainId: string, from: number, to: number): Promise<number | undefined>;
  signal: AbortSignal;
}

/** An index that is used on one chain moves the end of the search for all, so a chain may be looked at again. */
export async function scan({ reached, highest, look, signal }: Scan): Promise<void> {
  const idle = new Map(reached);
  const next = (): [string, number] | undefined => [...idle].find(([, from]) => from < endOf(highest));

  async function work(): Promise<void> {
    for (let job = next(); job && !signal.aborted; job = next()) {
      const [[chainId, from], to] = [job, endOf(highest)];
      idle.delete(chainId);
      const used = await look(chainId, from, to);
      if (used === undefined) continue;
      highest = Math.max(highest, used);
      idle.set(chainId, to);
    }
  }
  await Promise.all(Array.from({ length: CHAINS_AT_ONCE }, work));
}
