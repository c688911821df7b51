import * as v from 'valibot';
import { storedRecord } from '../storage.ts';

const Derivation = v.object({ phraseOf: v.string(), index: v.number(), coinType: v.number() });

const Find = v.object({
  address: v.string(),
  account: v.optional(v.string()),
  derivation: v.optional(Derivation),
  otherKeyType: v.optional(v.boolean()),
  /** Its named tokens, with stakes and unstakings counted in. */
  coins: v.array(v.object({ denom: v.string(), amount: v.bigint() })),
  /** The number of its other tokens. */
  unnamed: v.number(),
  standing: v.picklist(['proven', 'few', 'reported']),
});

const ChainResult = v.object({
  id: v.string(),
  name: v.string(),
  /** The indexes below this one were looked at. */
  reached: v.number(),
  /** The highest index that has ever been used there, or −1. */
  highest: v.number(),
  failure: v.optional(v.string()),
  finds: v.array(Find),
});

/** An address that holds something. */
export type Find = v.InferOutput<typeof Find>;
export type ChainResult = v.InferOutput<typeof ChainResult>;

/** Outlives the popup and a stopped worker, so that a search can be left and taken up again. */
export const progress = storedRecord({
  name: 'discovery',
  area: 'session',
  version: 1,
  schema: v.array(ChainResult),
  initial: () => [],
  goesWithWallet: true,
});
