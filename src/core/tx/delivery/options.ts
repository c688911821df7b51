import * as v from 'valibot';
import { DenomSchema } from '../../chains/index.ts';

const MAX_UINT64 = 2n ** 64n - 1n;
const count = v.optional(v.pipe(v.bigint(), v.minValue(0n), v.maxValue(MAX_UINT64)));
const short = v.optional(v.pipe(v.string(), v.maxLength(200)));

export const TIERS = ['low', 'average', 'high'] as const;
export type Tier = (typeof TIERS)[number];

/** How a transaction is to be made. An ordinary send sets none of these. */
export const OptionsSchema = v.object({
  /** By default, the first fee token that the account has enough of. */
  feeDenom: v.optional(DenomSchema),
  tier: v.optional(v.picklist(TIERS)),
  /** Takes the place of the tier. */
  gasPrice: short,
  /** The whole fee. It takes the place of any price. */
  feeAmount: v.optional(v.pipe(v.bigint(), v.minValue(0n))),
  allowHighFee: v.optional(v.boolean()),
  /** With it, nothing is simulated. */
  gasLimit: count,
  gasAdjustment: short,
  granter: short,
  payer: short,
  timeoutHeight: count,
  timeoutTimestamp: v.optional(v.bigint()),
  unordered: v.optional(v.boolean()),
  mode: v.optional(v.picklist(['direct', 'amino', 'direct-aux'])),
  accountNumber: count,
  sequence: count,
  /** A file that is saved unsigned gets no time limit unless one is asked for: its signers may take days. */
  end: v.optional(v.picklist(['send', 'dry-run', 'save'])),
});

export type Options = v.InferOutput<typeof OptionsSchema>;
