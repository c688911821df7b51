import * as v from 'valibot';
import { ChainSchema } from '../../core/chains/index.ts';
import { EditsSchema, type Signable } from '../../core/tx/review/index.ts';
import { Bytes } from '../route.ts';

/** The account is fixed when the site asks, so selecting another cannot change who signs. */
const signer = { chainId: v.string(), accountId: v.string(), accountName: v.string(), address: v.string() };

const RequestSchema = v.variant('kind', [
  v.object({ kind: v.literal('unlock') }),
  v.object({ kind: v.literal('connect'), chainIds: v.array(v.string()) }),
  v.object({ kind: v.literal('switch-on'), chainId: v.string() }),
  v.object({ kind: v.literal('list-chains') }),
  v.object({
    kind: v.literal('add-chain'),
    chain: ChainSchema,
    /** The known chain whose name the site gave it. */
    namesake: v.optional(v.pick(ChainSchema, ['id', 'name'])),
  }),
  v.object({ kind: v.literal('add-token'), chainId: v.string(), contract: v.string() }),
  v.object({ kind: v.literal('sign-data'), ...signer, data: Bytes }),
  v.object({
    kind: v.literal('sign'),
    ...signer,
    // Its parts were parsed as they came from the page, and are decoded strictly again before they are signed.
    signable: v.custom<Signable>((value) => v.is(v.object({ mode: v.string() }), value)),
    options: v.object({ preferNoSetFee: v.boolean(), preferNoSetMemo: v.boolean(), disableBalanceCheck: v.boolean() }),
  }),
]);

/** What a site needs the user's consent for. */
export type ApprovalRequest = v.InferOutput<typeof RequestSchema>;

type Unsigned<T> = T extends { accountId: string } ? Omit<T, keyof typeof signer> : never;
/** A request for a signature, before it is known whose. */
export type SignatureRequest = Unsigned<ApprovalRequest>;

const ConsentSchema = v.object({ signature: v.optional(Bytes), edits: v.optional(EditsSchema) });
export type Consent = v.InferOutput<typeof ConsentSchema>;

export const ApprovalSchema = v.object({
  id: v.string(),
  origin: v.string(),
  /** The calls from pages that wait on it. It is kept, with its outcome, until each has had its reply or is gone. */
  callIds: v.array(v.string()),
  request: RequestSchema,
  outcome: v.optional(v.union([v.literal('rejected'), ConsentSchema])),
});
export type Approval = v.InferOutput<typeof ApprovalSchema>;
