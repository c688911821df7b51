import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { ignore } from '../../src/core/promises.ts';
import type { DevnetFacts } from '../facts.ts';
import { type BehaviourName, REPERTOIRE, startLiar } from './index.ts';

// `npm run liar [behaviour]` beside `npm run devnet`. Typing another behaviour's name switches to it.

const isBehaviour = (name: string): name is BehaviourName => Object.hasOwn(REPERTOIRE, name);

function listBehaviours(): void {
  for (const [name, { about }] of Object.entries(REPERTOIRE)) console.log(`  ${name.padEnd(26)}${about}`);
}

const path = process.env.SEXTANT_DEVNET || new URL('../../.devnet/chain.json', import.meta.url);
const stored = await readFile(path, 'utf8').catch(ignore);
if (!stored) {
  console.error('No local chain is running. Start one with `npm run devnet`.');
  process.exit(1);
}
const liar = await startLiar(JSON.parse(stored) as DevnetFacts);

async function become(name: string): Promise<void> {
  if (!isBehaviour(name)) {
    console.log('Type one of these names:');
    return listBehaviours();
  }
  await liar.behave(name);
  console.log(`The node at ${liar.url} now ${REPERTOIRE[name].about}.`);
}

await become(process.argv[2] ?? 'honest');
console.log('Type a name to switch, or press Enter for the list. Ctrl-C stops it.');
for await (const line of createInterface({ input: process.stdin })) await become(line.trim());
