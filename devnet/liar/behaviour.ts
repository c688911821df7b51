import type { ServerResponse } from 'node:http';
import type { DevnetFacts } from '../facts.ts';

// biome-ignore lint/suspicious/noExplicitAny: replies come from our own node, and a lie changes a field or two of them.
export type Json = any;

export interface Call {
  method: string;
  /** As a POST has them. */
  params: Record<string, Json>;
}

/** A JSON-RPC error, which reaches the client as one. */
export class Refusal extends Error {
  constructor(
    readonly data: string,
    readonly code = -32603,
  ) {
    super(data);
  }
}

export interface Stage {
  facts: Pick<DevnetFacts, 'chainId' | 'denom' | 'validators' | 'faucet'>;
  /** The real node's result. */
  ask(call: Call): Promise<Json>;
  /** Blocks up to this height are served as they are, so that a wallet can have trusted them. */
  after: bigint;
  /** The account whose balance a fork changes. */
  victim: string;
}

export interface Conduct {
  /** Takes the place of the whole HTTP exchange. */
  respond?(response: ServerResponse): void;
  /** Sees each request as it arrives. What it gives, if anything, takes the place of the whole HTTP exchange. */
  screen?(request: { isBatch: boolean }): Conduct['respond'];
  /** Whether to drop the connection once `answer` has run. */
  losesReply?(): boolean;
  /** Added to each round trip. */
  latencyMs?: number;
  /** Takes the place of the real node for one call. */
  answer?(call: Call): Promise<Json>;
  /** It has nothing to lie about until the chain has made a block above `after`. */
  needsNewBlock?: boolean;
}

export interface Behaviour {
  about: string;
  start(stage: Stage): Conduct;
}

/** A behaviour that passes every call on, and changes the results of the methods that it names. */
export function editing(
  about: string,
  edits: Record<string, (result: Json, params: Call['params'], stage: Stage) => Json>,
): Behaviour {
  return {
    about,
    start: (stage) => ({
      async answer(call) {
        const result = await stage.ask(call);
        return (await edits[call.method]?.(result, call.params, stage)) ?? result;
      },
    }),
  };
}
