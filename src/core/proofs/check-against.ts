import type { LightClient, TrustedHeader } from '../light/index.ts';
import type { RpcNode } from '../nodes/index.ts';

/** Runs a check of the node's answer against `header`. Its failure is a lie only if the node has that header too. */
export async function checkAgainst<T>(
  light: Pick<LightClient, 'blame'>,
  node: RpcNode,
  header: TrustedHeader,
  check: () => T,
): Promise<T> {
  try {
    return check();
  } catch (error) {
    return light.blame(node, header, error);
  }
}
