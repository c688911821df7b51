import { contractDenom } from '../chains/index.ts';
import { sumCoins } from '../coins.ts';
import type { TxEvent } from '../nodes/index.ts';
import type { Coin } from '../proto/index.ts';

// All that is read here is a node's word.

const COIN_TEXT = /^(\d{1,78})([a-zA-Z][a-zA-Z0-9/:._-]{2,127})$/;
const AMOUNT = /^\d{1,78}$/;
/** The actions of a CW20 contract that change balances. */
const CW20_ACTION = /^((transfer|send|burn)(_from)?|mint)$/;

export function coinsIn(text = ''): Coin[] {
  return text.split(',').flatMap((each) => {
    const [, amount, denom] = COIN_TEXT.exec(each) ?? [];
    return amount && denom && BigInt(amount) > 0n ? { denom, amount: BigInt(amount) } : [];
  });
}

type Attributes = Partial<Record<string, string>>;

/** Some nodes merge the events of one type, so a key that comes again starts another. */
function split({ attributes }: TxEvent): Attributes[] {
  const all = [new Map<string, string>()];
  for (const { key, value } of attributes) {
    if (all.at(-1)?.has(key)) all.push(new Map());
    all.at(-1)?.set(key, value);
  }
  return all.map((each) => Object.fromEntries(each));
}

export const eventsOf = (events: readonly TxEvent[], type: string): Attributes[] =>
  events.filter((event) => event.type === type).flatMap(split);

/** Coins that reached the account, or left it where the amount is negative. */
export interface Move extends Coin {
  party: string | undefined;
}

/** The bank names no other party in these events, but always announces a spending just before its receipts. */
function bankMoves(events: readonly TxEvent[], address: string): Move[] {
  const moves: Move[] = [];
  let spender: string | undefined;
  let unpaired: Move[] = [];
  for (const event of events.filter(({ type }) => type === 'coin_spent' || type === 'coin_received')) {
    for (const { amount, ...named } of split(event)) {
      if (event.type === 'coin_spent') {
        spender = named.spender;
        unpaired = spender === address ? coinsIn(amount).map((coin) => moveOf(coin, -1n, undefined)) : [];
        for (const move of unpaired) moves.push(move);
        continue;
      }
      for (const move of unpaired.splice(0)) move.party = named.receiver;
      if (named.receiver === address) for (const coin of coinsIn(amount)) moves.push(moveOf(coin, 1n, spender));
    }
  }
  return moves;
}

const moveOf = ({ denom, amount }: Coin, sign: bigint, party: string | undefined): Move => ({
  denom,
  amount: sign * amount,
  party,
});

function contractMoves(events: readonly TxEvent[], address: string): Move[] {
  return eventsOf(events, 'wasm').flatMap(({ _contract_address: contract, action = '', from, to, amount = '' }) => {
    if (!contract || !CW20_ACTION.test(action) || !AMOUNT.test(amount)) return [];
    const coin = { denom: contractDenom(contract), amount: BigInt(amount) };
    return [...(from === address ? [moveOf(coin, -1n, to)] : []), ...(to === address ? [moveOf(coin, 1n, from)] : [])];
  });
}

/** What events say reached and left one account. Each part of an entry takes its share, and the rest is what is left. */
export class Moves {
  private readonly byDenom = new Map<string, Move[]>();

  constructor(events: readonly TxEvent[], address: string) {
    for (const move of [...bankMoves(events, address), ...contractMoves(events, address)]) {
      const known = this.byDenom.get(move.denom);
      if (known) known.push(move);
      else this.byDenom.set(move.denom, [move]);
    }
  }

  mentions(denom: string): boolean {
    return this.byDenom.has(denom);
  }

  /** Takes up to `amount`, which is negative for what leaves, and gives how much there was to take. */
  take({ denom, amount }: Coin, accepts: (party: string | undefined) => boolean = () => true): bigint {
    const sign = amount < 0n ? -1n : 1n;
    const fitting = (this.byDenom.get(denom) ?? []).filter((move) => move.amount * sign > 0n && accepts(move.party));
    const exact = fitting.find((move) => move.amount === amount);
    let wanted = amount * sign;
    for (const move of exact ? [exact] : fitting) {
      const taken = move.amount * sign < wanted ? move.amount * sign : wanted;
      move.amount -= taken * sign;
      wanted -= taken;
    }
    return amount * sign - wanted;
  }

  /** Takes all that one party paid. */
  takeAllFrom(party: string): Coin[] {
    const paid = [...this.byDenom.values()].flat().filter((move) => move.amount > 0n && move.party === party);
    const total = sumCoins(paid);
    for (const move of paid) move.amount = 0n;
    return total;
  }

  /** The net of each denom, with the other party where there is just one. */
  rest(): Move[] {
    return [...this.byDenom].flatMap(([denom, moves]) => {
      const amount = moves.reduce((sum, move) => sum + move.amount, 0n);
      const parties = new Set(moves.filter((move) => move.amount * amount > 0n).map(({ party }) => party));
      return amount === 0n ? [] : { denom, amount, party: parties.size === 1 ? [...parties][0] : undefined };
    });
  }
}
