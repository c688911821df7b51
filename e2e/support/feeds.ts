import { expect } from 'vitest';
import type { Conduct } from '../../devnet/liar/behaviour.ts';
import { askNode, type Script, startProxy } from '../../devnet/liar/proxy.ts';
import type { Json } from './gateway.ts';

/** The data of a stream's events, each with its `id`. */
export async function* eventsFrom(url: string, headers = {}): AsyncGenerator<Json> {
  const response = await fetch(url, { headers });
  expect(response.status).toBe(200);
  let text = '';
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    const events = (text + Buffer.from(chunk)).split('\n\n');
    text = events.pop() ?? '';
    for (const event of events)
      yield { id: /^id: (.*)/m.exec(event)?.[1], ...JSON.parse(/^data: (.*)/m.exec(event)?.[1] ?? '') };
  }
}

/** A proxy that gives a block's results with no event and no log, which no header can tell from the real ones. */
export async function startEventStripper(node: string) {
  const stripping: Conduct = {
    async answer(call) {
      const result = await askNode(node, call);
      if (call.method !== 'block_results') return result;
      const strip = (name: string, value: unknown) => (name.endsWith('events') ? [] : name === 'log' ? '' : value);
      return JSON.parse(JSON.stringify(result, strip));
    },
  };
  const script: Script = { conduct: stripping, latencyMs: 0, requests: [] };
  return Object.assign(script, await startProxy(node, script));
}
