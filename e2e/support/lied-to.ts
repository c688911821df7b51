import { expect } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { type BehaviourName, startLiar } from '../../devnet/liar/index.ts';
import type { ChainState } from '../../src/core/state/index.ts';

/** Runs `reader` through a node that is honest at first and then lies, and gives the code that it was banned for. */
export async function banFor(
  facts: DevnetFacts,
  lie: BehaviourName,
  reader: (state: ChainState) => Promise<unknown>,
): Promise<string | undefined> {
  const liar = await startLiar(facts);
  const client = clientOf(facts, { urls: [liar.url] });
  try {
    await client.read(reader);
    await liar.behave(lie);
    await expect(client.read(reader)).rejects.toMatchObject({ name: 'Lie', node: liar.url });
    return client.pool.report().find(({ state }) => state === 'banned')?.problem?.code;
  } finally {
    client.light.close();
    await liar.stop();
  }
}
