import { max } from '../../core/bigint.ts';
import { addUp, type ChainFigures, type Holder, type Token, type TokenTotal } from './totals.ts';

type Noticed = NonNullable<Holder['needs']>;

interface Place {
  chain: ChainFigures;
  /** The first account that it concerns. */
  account: Holder['account'];
}

export interface Needs {
  jailed: (Place & Noticed['jailed'][number])[];
  /** The soonest to end first. */
  votes: (Place & Noticed['votes'][number])[];
  /** Those that seem worth their fee. */
  rewards: TokenTotal[];
  ended: { token: Token; amount: bigint; noticedAt: bigint }[];
}

const distinct = <T>(items: T[], keyOf: (item: T) => string): T[] =>
  items.filter((item, at) => items.findIndex((other) => keyOf(other) === keyOf(item)) === at);

/** What waits for the user on these chains. Unstakings that were noticed by `dismissedAt` are left out. */
export function needsOf(chains: ChainFigures[], now: bigint, dismissedAt: bigint): Needs {
  const all = chains.flatMap((chain) =>
    (chain.holdings?.holders ?? []).flatMap(({ account, needs }) => (needs ? [{ chain, account, needs }] : [])),
  );
  const jailed = all.flatMap(({ needs, ...place }) => needs.jailed.map((each) => ({ ...place, ...each })));
  const votes = all.flatMap(({ needs, ...place }) => needs.votes.map((each) => ({ ...place, ...each })));
  const worthClaiming = chains.map(({ holdings, ...chain }) => ({
    ...chain,
    holdings: holdings && { ...holdings, holders: holdings.holders.filter(({ needs }) => needs?.claim) },
  }));
  const ended = new Map<string, Needs['ended'][number]>();
  for (const { chain, needs } of all) {
    const token = chain.holdings?.tokens[needs.denom] as Token;
    for (const { amount, noticedAt } of needs.ended.filter((each) => each.noticedAt > dismissedAt)) {
      const sum = ended.get(token.key) ?? { token, amount: 0n, noticedAt };
      ended.set(token.key, {
        token,
        amount: sum.amount + amount,
        noticedAt: max(noticedAt, sum.noticedAt),
      });
    }
  }
  return {
    jailed: distinct(jailed, ({ chain, address }) => `${chain.id} ${address}`),
    votes: distinct(votes, ({ chain, id }) => `${chain.id} ${id}`)
      .filter(({ endsAt }) => endsAt === undefined || endsAt > now)
      .sort((a, b) => Number((a.endsAt ?? 0n) - (b.endsAt ?? 0n))),
    rewards: addUp(worthClaiming).filter(({ token, rewards }) => token.listed && rewards > 0n),
    ended: [...ended.values()],
  };
}
