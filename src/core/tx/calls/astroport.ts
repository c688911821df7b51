import * as v from 'valibot';
import { contractDenom } from '../../chains/index.ts';
import { attempt } from '../../fault.ts';
import type { JsonObject } from '../../json.ts';
import { DEC_ONE, parseDec } from '../../proto/index.ts';
import type { Risk } from '../messages/entry.ts';
import { coinOn, type Sentence, say, token } from '../sentence.ts';
import type { Handover } from './routes.ts';
import { Amount, parsed, stopAt, type Trail } from './trail.ts';

const DEFAULT_SPREAD = '0.005';

const Denom = v.union([
  v.pipe(
    v.strictObject({ native_token: v.object({ denom: v.string() }) }),
    v.transform((info) => info.native_token.denom),
  ),
  v.pipe(
    v.strictObject({ token: v.object({ contract_addr: v.string() }) }),
    v.transform((info) => contractDenom(info.token.contract_addr)),
  ),
]);

const PairSwap = v.strictObject({
  offer_asset: v.optional(v.unknown()),
  ask_asset_info: v.nullish(Denom),
  belief_price: v.nullish(v.string()),
  max_spread: v.nullish(v.string(), DEFAULT_SPREAD),
  to: v.nullish(v.string()),
});

const Operation = v.union([
  v.pipe(
    v.object({ astro_swap: v.object({ ask_asset_info: Denom }) }),
    v.transform((step) => step.astro_swap.ask_asset_info),
  ),
  v.pipe(
    v.object({ native_swap: v.object({ ask_denom: v.string() }) }),
    v.transform((step) => step.native_swap.ask_denom),
  ),
]);
const RouterSwap = v.object({ operations: v.array(Operation), minimum_receive: v.nullish(Amount) });

const spreadOnly = (): Risk => ({
  level: 'note',
  code: 'no-limit',
  sentence: say`It names no minimum, so if the pool’s price moves first, it returns less than the site shows.`,
});

export const noMinimum = (what: Sentence): Risk => ({
  level: 'confirm',
  code: 'no-limit',
  sentence: say`It could take ${what} and give next to nothing. Whoever moves the price first keeps the rest.`,
});

type Wanted = { denom?: string | null; least?: bigint | null };

/** The price is of the wanted token in the offered one, both in base units. */
function pairTerms(args: JsonObject, offered: bigint | undefined): Wanted | undefined {
  const swap = parsed(PairSwap, args);
  if (!swap) return undefined;
  const [price, spread] = [swap.belief_price ?? '', swap.max_spread].map((each) => attempt(() => parseDec(each)));
  const isBound = offered && price && price > 0n && spread !== undefined && spread >= 0n;
  const least = isBound ? (((offered * DEC_ONE) / price) * (DEC_ONE - spread)) / DEC_ONE : undefined;
  return { denom: swap.ask_asset_info, least };
}

function routerTerms(args: JsonObject): Wanted | undefined {
  const swap = parsed(RouterSwap, args);
  return swap && { denom: swap.operations.at(-1), least: swap.minimum_receive };
}

/** Anyone can make a pair, so none of them is a known contract. */
export function astroportSwap(name: string, args: JsonObject, given: Handover, trail: Trail): Sentence | undefined {
  if (name !== 'swap' && name !== 'execute_swap_operations') return undefined;
  const { what, amount, path } = given;
  trail.certain = false;
  // Even where the rest is in a form that is not read, as in a fork.
  const paid = typeof args.to === 'string' ? say`, paid to ${stopAt(trail, 'end', args.to, path)}` : [];
  const terms = name === 'swap' ? pairTerms(args, amount) : routerTerms(args);
  if (!terms) return say`swap ${what} on the terms below${paid}`;
  const { denom, least } = terms;
  if (least == null || least <= 1n) {
    trail.risks.push(least == null ? spreadOnly() : noMinimum(what));
    return say`swap ${what} for ${denom ? token(denom, path) : say`the pool’s other token`}${paid}`;
  }
  const wanted = denom ? coinOn({ denom, amount: least }, path) : say`${least} base units of the pool’s other token`;
  return say`swap ${what} for at least ${wanted}${paid}`;
}
