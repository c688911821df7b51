import { contractOf } from '../chains/index.ts';
import { amountOf, sumCoins } from '../coins.ts';
import type { Coin } from '../proto/index.ts';
import { moduleAddress } from '../state/account.ts';
import type { Context, Effect } from './effect.ts';
import { Moves } from './events.ts';
import { plainPart } from './messages.ts';
import { INTO_BALANCE, type Part } from './model.ts';

/** Strangers write what an account receives, so what is kept of it is bounded. The rest shows as unexplained. */
export const MAX_PARTS = 250;
const MAX_NAME = 200;

/** What a part does to the balance, which is all that events speak of. */
function inBalance({ from, to, coin }: Part): Coin {
  if (to === 'balance') return coin;
  return { denom: coin.denom, amount: from === 'balance' ? -coin.amount : 0n };
}

/** What is left of the events, and what the messages declared where events are silent. */
function remainder(moves: Moves, declared: Coin[], own: boolean): Part[] {
  const parts = [
    ...moves.rest().map((move) => plainPart(move, amountOf(declared, move.denom) === move.amount)),
    ...declared.filter(({ denom }) => !moves.mentions(denom)).map((coin) => plainPart(coin, !!contractOf(coin.denom))),
  ];
  const isSwap = own && new Set(parts.map(({ kind }) => kind)).size === 2;
  // A swap's message states limits, and not what was paid.
  return isSwap ? parts.map((part): Part => ({ ...part, kind: 'swap', proven: false })) : parts;
}

/** Payments to very many are added up by token. */
export function bounded(all: Part[]): Part[] {
  const parts = all.filter(({ coin }) => coin.amount > 0n && coin.denom.length <= MAX_NAME);
  const merged = new Map<string | number, Part>();
  for (const [at, { party, ...part }] of parts.entries()) {
    const merges = parts.length > MAX_PARTS && (part.kind === 'sent' || part.kind === 'received');
    const key = merges ? `${part.kind} ${part.proven} ${part.coin.denom}` : at;
    const before = merged.get(key);
    if (before) merged.set(key, { ...part, coin: { ...part.coin, amount: before.coin.amount + part.coin.amount } });
    else merged.set(key, { ...part, ...(party && { party: party.slice(0, MAX_NAME) }) });
  }
  return [...merged.values()].slice(0, MAX_PARTS);
}

/** Events add only what the messages leave open, so a node cannot dress up a payment that the bytes settle. */
export function partsOf(effects: Effect[], fee: Part[], own: boolean, context: Omit<Context, 'response'>): Part[] {
  const { events, address, chain } = context;
  const moves = new Moves(events, address);
  const rewardPool = moduleAddress(chain.prefix, 'distribution');
  const notRewards = (party: string | undefined): boolean => party !== rewardPool;
  const opaque = effects.some((effect) => effect.opaque);

  const parts = bounded(effects.flatMap((effect) => effect.parts ?? []));
  for (const coin of [...fee, ...parts].map(inBalance)) moves.take(coin, coin.amount > 0n ? notRewards : undefined);

  for (const part of effects.flatMap((effect) => effect.claimed ?? [])) {
    const amount = events.length > 0 ? moves.take(part.coin, (party) => party === rewardPool) : part.coin.amount;
    parts.push({ ...part, coin: { ...part.coin, amount }, proven: events.length > 0 && amount === part.coin.amount });
  }
  if (opaque || effects.some((effect) => effect.paysRewards)) {
    for (const coin of moves.takeAllFrom(rewardPool))
      parts.push({ kind: 'reward', coin, ...INTO_BALANCE, proven: false });
  }
  for (const part of effects.flatMap((effect) => effect.expected ?? [])) {
    parts.push({ ...part, coin: { ...part.coin, amount: moves.take(inBalance(part)) }, proven: false });
  }
  for (const proposal of effects.flatMap((effect) => effect.cancels ?? [])) {
    for (const coin of moves.takeAllFrom(moduleAddress(chain.prefix, 'gov'))) {
      parts.push({ kind: 'deposit-returned', coin, from: 'deposit', to: 'balance', proven: false, proposal });
    }
  }
  const declared = sumCoins(effects.flatMap((effect) => effect.declared ?? []));
  return [...bounded(opaque ? [...parts, ...remainder(moves, declared, own)] : parts), ...bounded(fee)];
}
