import * as v from 'valibot';
import { ChainSchema, STRATEGIES } from '../../core/chains/index.ts';
import { CheckpointSchema } from '../../core/checkpoint/checkpoint.ts';

export const MAX_CHAINS = 200;

export const SetupSchema = v.object({
  /** Whole, even for a built-in chain, so that an update that drops it from the list takes nobody's funds out of view. */
  chain: ChainSchema,
  origin: v.picklist(['built-in', 'added']),
  enabled: v.boolean(),
  /** The user has changed the nodes, so the built-in list no longer does. */
  ownNodes: v.boolean(),
  strategy: v.picklist(STRATEGIES),
  /** "Trust this node": the only node that is asked, and nothing that it says is verified. */
  trustedNode: v.optional(v.string()),
  /** The root that the user gave when adding the chain. */
  checkpoint: v.optional(CheckpointSchema),
});

/** A chain, and how the user has set it up. */
export type ChainSetup = v.InferOutput<typeof SetupSchema>;
