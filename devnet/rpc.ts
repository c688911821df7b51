import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 150;
const PATIENCE_MS = 150_000;
const REQUEST_MS = 30_000;

/** Calls a node that we started ourselves, so its answer is believed. */
export async function rpc<T>(node: string, method: string, params: object = {}): Promise<T> {
  const response = await fetch(node, {
    method: 'POST',
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    signal: AbortSignal.timeout(REQUEST_MS),
  });
  const { result, error } = (await response.json()) as { result: T; error?: { message: string; data?: string } };
  if (error) throw new Error(`${method}: ${error.data ?? error.message}`);
  return result;
}

/** Asks until `attempt` gives a value. Its errors mean "not yet"; an error from `giveUp` ends the wait. */
export async function waitFor<T>(
  what: string,
  attempt: () => Promise<T | undefined | false>,
  giveUp?: () => void,
): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  let cause: unknown;
  while (Date.now() < deadline) {
    giveUp?.();
    try {
      const value = await attempt();
      if (value !== undefined && value !== false) return value;
    } catch (error) {
      cause = error;
    }
    await sleep(POLL_MS);
  }
  throw new Error(`Gave up waiting for ${what}.`, { cause });
}

/** The last height whose state the node's app has committed. */
export async function heightOf(node: string): Promise<bigint> {
  const { response } = await rpc<{ response: { last_block_height?: string } }>(node, 'abci_info');
  return BigInt(response.last_block_height ?? 0);
}

/** A state can be proven from height 2 on, with the header after it. */
export const FIRST_USABLE_HEIGHT = 3n;

export async function trustRootOf(node: string): Promise<{ height: number; hash: string }> {
  const height = 2;
  const { block_id } = await rpc<{ block_id: { hash: string } }>(node, 'block', { height: String(height) });
  return { height, hash: block_id.hash };
}
