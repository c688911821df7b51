import type { DevnetFacts } from '../../devnet/facts.ts';

// biome-ignore lint/suspicious/noExplicitAny: each route has its own JSON, and a test asserts what it needs of it.
type Json = any;

/** The node's own answer to a REST query under `/cosmos/`, at one height or at the latest. */
export async function askRest({ rest }: Pick<DevnetFacts, 'rest'>, path: string, height?: bigint): Promise<Json> {
  const headers = height === undefined ? undefined : { 'x-cosmos-block-height': `${height}` };
  const response = await fetch(`${rest}/cosmos/${path}`, { headers });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return response.json();
}
