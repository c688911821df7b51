import type { DevnetFacts } from '../facts.ts';
import { heightOf, waitFor } from '../rpc.ts';
import type { Behaviour, Call, Stage } from './behaviour.ts';
import { realView } from './blocks.ts';
import { CONDITIONS } from './conditions.ts';
import { FORKS } from './forks.ts';
import { HEADER_LIES } from './header-lies.ts';
import { MODULE_LIES } from './module-lies.ts';
import { OUTAGES } from './outages.ts';
import { askNode, type Script, startProxy } from './proxy.ts';
import { RECEIPT_LIES } from './receipt-lies.ts';
import { STATE_LIES } from './state-lies.ts';

export const BEHAVIOURS = {
  honest: { about: 'passes everything on unchanged', start: () => ({}) },
  ...OUTAGES,
  ...HEADER_LIES,
  ...STATE_LIES,
  ...MODULE_LIES,
  ...RECEIPT_LIES,
  ...FORKS,
} satisfies Record<string, Behaviour>;

/** The lies and outages, and the conditions under which everything must still work. */
export const REPERTOIRE = { ...BEHAVIOURS, ...CONDITIONS };

export type BehaviourName = keyof typeof REPERTOIRE;

export interface Liar {
  url: string;
  /** The calls of each HTTP request that it has had. */
  requests: Call[][];
  /** Added to every request, whatever the behaviour. */
  latencyMs: number;
  /**
   * Resolves once the behaviour shows. Blocks are forged above `after`, by default the present height. The victim of
   * a fork is by default the chain's first account.
   */
  behave(name: BehaviourName, options?: Partial<Pick<Stage, 'after' | 'victim'>>): Promise<void>;
  stop(): Promise<void>;
}

/**
 * A proxy on loopback before one of a local chain's nodes. A wallet that has an honest node too reports the forks
 * and `endless-bisection`, and the chain then bars the validators who signed: give those a chain of their own.
 */
export async function startLiar(facts: DevnetFacts, behaviour: BehaviourName = 'honest', nodeIndex = 0): Promise<Liar> {
  const node = facts.nodes[nodeIndex];
  if (!node) throw new Error(`The chain has no node ${nodeIndex}.`);
  const script: Script = { conduct: {}, latencyMs: 0, requests: [] };

  const behave: Liar['behave'] = async (name, options = {}) => {
    const { victim = (facts.accounts[0] ?? facts.faucet).address } = options;
    const stage: Stage = { facts, victim, ask: (call) => askNode(node, call), after: 0n };
    stage.after = options.after ?? (await realView(stage).tip());
    const chosen: Behaviour = REPERTOIRE[name];
    const conduct = chosen.start(stage);
    script.conduct = conduct;
    if (conduct.needsNewBlock) await waitFor('a block to lie about', async () => (await heightOf(node)) > stage.after);
  };
  await behave(behaviour);
  return Object.assign(script, await startProxy(node, script), { behave });
}
