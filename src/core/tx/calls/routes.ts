import * as v from 'valibot';
import { contractDenom } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { type ExactJson, isJsonObject, type JsonObject } from '../../json.ts';
import type { Coin } from '../../proto/index.ts';
import { prefixOf } from '../messages/checks.ts';
import { addressOn, coinOn, type Path, type Sentence, say, text } from '../sentence.ts';
import { astroportSwap, noMinimum } from './astroport.ts';
import { Amount, callIn, loseTrail, parsed, stopAt, type Trail, unreadCall } from './trail.ts';
import { folded, jsonIn } from './tree.ts';

// A memo can call Skip's contract, and Skip's contract can send a transfer with a memo, so they are followed together.

/** Each further chain is proven for the review. */
export const MAX_HOPS = 8;

const SKIP_ENTRY_POINTS = [
  'osmo10a3k4hvk37cc4hnxctw4p95fhscd2z6h2rmx0aukc6rm8u9qqx9smfsh7u',
  'neutron1zvesudsdfxusz06jztpph4d3h5x6veglqsspxns2v2jqml9nhywskcc923',
];

/** In hundredths of a percent, for all affiliates together. Wallets and sites take about a quarter of this. */
const USUAL_FEES = 300n;

/** The tokens that a contract is given, and the chain on which it runs. */
export interface Handover {
  contract: string;
  what: Sentence;
  /** Where it is one token, and its amount is known. */
  amount: bigint | undefined;
  path: Path;
}

export const isKnownContract = (contract: string): boolean => SKIP_ENTRY_POINTS.includes(contract.toLowerCase());

/** Some versions of the middleware would take a key in another case for one of these, and some would not. */
function assertSpelt(json: JsonObject, names: string[]): void {
  const variant = Object.keys(json).find((key) => !names.includes(key) && names.includes(folded(key)));
  if (variant === undefined) return;
  throw new Fault('repeated-field', `Chains differ on whether the key "${variant}" means "${folded(variant)}".`);
}

const Forward = v.object({
  receiver: v.string(),
  port: v.literal('transfer'),
  channel: v.pipe(v.string(), v.regex(/^channel-\d{1,20}$/)),
});

/** The forwarding middleware ignores the receiver, so a route's maker may write anything there. */
const mayBeAccount = (receiver: string): boolean => !!prefixOf(receiver) || /[\da-f]{40}/i.test(receiver);

function forward(json: JsonObject, path: Path, trail: Trail): Sentence {
  assertSpelt(json, ['receiver', 'port', 'channel', 'next']);
  const hop = parsed(Forward, json);
  return hop ? onward(hop.receiver, json.next, [...path, hop.channel], trail) : loseTrail(trail);
}

function onward(receiver: string, memo: ExactJson | undefined, path: Path, trail: Trail): Sentence {
  if (path.length > MAX_HOPS) return loseTrail(trail);
  trail.paths.push(path);
  return followMemo(receiver, memo, path, trail);
}

function hook(json: JsonObject, path: Path, trail: Trail): Sentence {
  assertSpelt(json, ['contract', 'msg']);
  const { contract, msg } = json;
  if (typeof contract !== 'string') return loseTrail(trail);
  const asked = followCall(msg, { contract, what: say`the tokens`, amount: undefined, path }, trail);
  // Whatever its call is named, a contract that is not known can keep what it gets.
  if (!(asked && isKnownContract(contract))) stopAt(trail, 'end', contract, path);
  return say`the contract ${addressOn(contract, path)}, and ask it to ${asked ?? unreadCall(msg, trail)}`;
}

/** Other middleware passes tokens on too, as Stride's autopilot does to its `ibc_receiver`. */
function payeesIn(json: ExactJson): string[] {
  if (Array.isArray(json)) return json.flatMap(payeesIn);
  return Object.entries(isJsonObject(json) ? json : {}).flatMap(([key, item]) =>
    typeof item === 'string' && item && /(receiver|recipient)$/.test(folded(key)) ? [item] : payeesIn(item),
  );
}

/** Completes "Send it to …", for a packet that arrives by `path`. */
export function followMemo(receiver: string, memo: ExactJson | undefined, path: Path, trail: Trail): Sentence {
  const json = typeof memo === 'string' ? jsonIn(memo) : memo;
  if (!isJsonObject(json)) return stopAt(trail, 'end', receiver, path);
  assertSpelt(json, ['forward', 'wasm']);
  const { forward: hop, wasm, ...others } = json;
  if (Object.keys(others).length > 0) trail.certain = false;
  for (const payee of payeesIn(others)) stopAt(trail, 'unread', payee, path);
  if (hop === undefined && wasm === undefined) return stopAt(trail, 'end', receiver, path);

  const isCalled = isJsonObject(wasm) && wasm.contract === receiver;
  if (mayBeAccount(receiver) && !isCalled) stopAt(trail, 'holder', receiver, path);
  if (isJsonObject(hop) && wasm === undefined) return forward(hop, path, trail);
  return isJsonObject(wasm) && hop === undefined ? hook(wasm, path, trail) : loseTrail(trail);
}

const SkipAsset = v.union([
  v.pipe(
    v.strictObject({ native: v.object({ denom: v.string(), amount: Amount }) }),
    v.transform(({ native }): Coin => native),
  ),
  v.pipe(
    v.strictObject({ cw20: v.object({ address: v.string(), amount: Amount }) }),
    v.transform(({ cw20 }): Coin => ({ denom: contractDenom(cw20.address), amount: cw20.amount })),
  ),
]);
const SkipTerms = v.object({
  min_asset: v.nullish(SkipAsset),
  affiliates: v.nullish(v.array(v.object({ basis_points_fee: Amount, address: v.string() })), []),
});
const IbcInfo = v.object({ source_channel: Forward.entries.channel, receiver: v.string(), memo: v.string() });

function skipAction(json: ExactJson | undefined, path: Path, trail: Trail): Sentence {
  const { name, args } = callIn(json) ?? {};
  if (name === 'transfer' && typeof args?.to_address === 'string') return stopAt(trail, 'end', args.to_address, path);
  if (name === 'contract_call' && typeof args?.contract_address === 'string') {
    trail.certain = false;
    return say`the contract ${stopAt(trail, 'end', args.contract_address, path)}`;
  }
  const info = name === 'ibc_transfer' ? parsed(IbcInfo, args?.ibc_info) : undefined;
  return info ? onward(info.receiver, info.memo, [...path, info.source_channel], trail) : loseTrail(trail);
}

const REFUND_KEYS = ['recovery_addr', 'recover_address', 'refund_address'];

/** They lie at several depths: in the swap, the transfer, and the swap that buys a relayer's fee. */
function refundsIn(json: ExactJson): string[] {
  return Object.entries(isJsonObject(json) ? json : {}).flatMap(([key, item]) =>
    typeof item === 'string' && REFUND_KEYS.includes(key) ? [item] : refundsIn(item),
  );
}

function skip(args: JsonObject, swaps: boolean, { contract, what, path }: Handover, trail: Trail): Sentence {
  const terms = parsed(SkipTerms, args);
  if (!terms || (swaps && !terms.min_asset)) return say`pay ${what} to ${loseTrail(trail)}`;
  if (!isKnownContract(contract)) trail.certain = false;
  const payee = skipAction(swaps ? args.post_swap_action : args.action, path, trail);
  for (const refund of refundsIn(args)) stopAt(trail, 'refund', refund, path);

  const { min_asset: least, affiliates } = terms;
  const isCostly = affiliates.reduce((sum, each) => sum + each.basis_points_fee, 0n) > USUAL_FEES;
  for (const { basis_points_fee: share, address: affiliate } of affiliates) {
    const fee = least ? coinOn({ ...least, amount: (least.amount * share) / 10_000n }, path) : say`a share`;
    trail.details.push({ label: 'Fee of the site', value: say`${fee} to ${addressOn(affiliate, path)}` });
    if (isCostly) stopAt(trail, 'fee', affiliate, path);
  }
  if (!swaps || !least) return say`pass ${what} on to ${payee}`;
  if (least.amount <= 1n) trail.risks.push(noMinimum(what));
  return say`swap ${what} for at least ${coinOn(least, path)}, paid to ${payee}`;
}

/** Completes "ask it to …" for a contract that is given tokens. Nothing if the call is none that Sextant reads. */
export function followCall(json: ExactJson | undefined, handover: Handover, trail: Trail): Sentence | undefined {
  const call = callIn(json);
  if (!call) return undefined;
  const { name, args } = call;
  if (/^swap_and_action(_with_recover)?$/.test(name)) return skip(args, true, handover, trail);
  if (/^action(_with_recover)?$/.test(name) && 'action' in args) return skip(args, false, handover, trail);
  // Its other calls can name a payee too.
  if (isKnownContract(handover.contract)) return say`run ${text(name)}, which may pay ${loseTrail(trail)}`;
  return astroportSwap(name, args, handover, trail);
}
