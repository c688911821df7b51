import * as v from 'valibot';
import { AssetSchema, ChainIdSchema, ChainSchema, DenomSchema, STRATEGIES } from '../../core/chains/index.ts';
import { CheckpointSchema } from '../../core/checkpoint/checkpoint.ts';

export const MAX_CHAINS = 200;
/** Each costs proofs at every reading of a balance. */
export const MAX_CONTRACT_TOKENS = 30;
export const MAX_VOUCHERS = 100;

const VoucherSchema = v.object({
  ...AssetSchema.entries,
  origin: v.object({ chainId: ChainIdSchema, denom: DenomSchema }),
});

export const SetupSchema = v.object({
  /** Whole, even for a built-in chain, so that an update that drops it from the list takes nobody's funds out of view. */
  chain: ChainSchema,
  origin: v.picklist(['built-in', 'added']),
  enabled: v.boolean(),
  /** The user has changed the nodes, so the built-in list no longer does. */
  ownNodes: v.boolean(),
  /** Channels that the user pinned or that were proven genuine. Each is stored at one end, and counts at both. */
  ownChannels: v.optional(ChainSchema.entries.channels),
  strategy: v.picklist(STRATEGIES),
  /** "Trust this node": the only node that is asked, and nothing that it says is verified. */
  trustedNode: v.optional(v.string()),
  /** The root that the user gave when adding the chain. */
  checkpoint: v.optional(CheckpointSchema),
  /** The contract tokens that the user added. */
  tokens: v.optional(v.pipe(v.array(AssetSchema), v.maxLength(MAX_CONTRACT_TOKENS))),
  /** Vouchers that no list or single pinned channel names, and whose way was proven. */
  vouchers: v.optional(v.pipe(v.array(VoucherSchema), v.maxLength(MAX_VOUCHERS))),
});

/** A chain, and how the user has set it up. */
export type ChainSetup = v.InferOutput<typeof SetupSchema>;
