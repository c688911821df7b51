import type { ChainClient } from '../client.ts';
import { Fault } from '../fault.ts';
import type { TrustedHeader } from '../light/index.ts';
import { type CallKind, RpcError, type RpcNode } from '../nodes/index.ts';
import { systemClock } from '../time.ts';
import { NodeRefusal } from './errors.ts';
import { NEXT_BLOCK_WAIT, POLL_INTERVAL } from './limits.ts';

export interface Upstream {
  client: ChainClient;
  /** What cannot be proven is answered on a node's word. A proof that fails never is. */
  unproven: boolean;
}

export async function headerAt({ light }: ChainClient, node: RpcNode, height?: bigint): Promise<TrustedHeader> {
  return height === undefined ? (await light.latest(node)).verified : light.at(node, height);
}

/** The newest block: verified, unless the node is trusted. */
export function newestHeight(client: ChainClient): Promise<bigint> {
  return client.pool.run(async (node) => (await (client.trustNode ? node.status() : headerAt(client, node))).height);
}

/** A caller's own parameters may be at fault, so a refusal is not held against the node. */
export async function askOnBehalf(
  node: RpcNode,
  method: string,
  params: Record<string, unknown>,
  kind?: CallKind,
): Promise<unknown> {
  try {
    return await node.call(method, params, kind);
  } catch (error) {
    throw error instanceof RpcError && error.code === 'rpc-error' ? new NodeRefusal(error.body) : error;
  }
}

export const passOn = (
  { pool }: ChainClient,
  method: string,
  params: Record<string, unknown>,
  kind?: CallKind,
): Promise<unknown> =>
  pool.run((node) => askOnBehalf(node, method, params, kind), { hedge: !method.startsWith('broadcast') });

/** Tries again while a block is missing that proves something which `exists` already. */
export async function awaitingNextBlock<T>(attempt: () => Promise<T>, exists: () => Promise<boolean>): Promise<T> {
  const deadline = systemClock.now() + NEXT_BLOCK_WAIT;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const early = error instanceof Fault && error.code === 'height-ahead';
      if (!early || systemClock.now() > deadline || !(await exists())) throw error;
      await systemClock.sleep(POLL_INTERVAL);
    }
  }
}

/** For a fact about the block at `height`, which callers often take from `status`. */
export function onceProvable<T>(
  client: ChainClient,
  height: bigint | undefined,
  attempt: () => Promise<T>,
): Promise<T> {
  if (height === undefined) return attempt();
  return awaitingNextBlock(attempt, async () => height <= (await newestHeight(client)));
}
