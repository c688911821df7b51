import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';

export type ActivityList = Result<'activity.list'>;
export type ListedRow = ActivityList['main']['rows'][number];

/** One account's history on one chain. */
export type Book = ActivityList['books'][number] & {
  chain: Chain;
  /** What tells it from the others on screen: its account, its chain, both or neither. */
  whose: string;
};

export const keyOf = ({
  accountId,
  chainId,
}: Pick<Book, 'accountId' | 'chainId'>): { accountId: string; chainId: string } => ({
  accountId,
  chainId,
});

/** In the list's order. A chain that has just been switched off leaves a gap. */
export function booksOf({ books }: Pick<ActivityList, 'books'>, chains: Chain[]): (Book | undefined)[] {
  const differ = (field: 'accountId' | 'chainId'): boolean => books.some((book) => book[field] !== books[0]?.[field]);
  const [byAccount, byChain] = [differ('accountId'), differ('chainId')];
  return books.map((book) => {
    const chain = chains.find(({ id }) => id === book.chainId);
    const whose = [byAccount && book.accountName, byChain && chain?.name].filter(Boolean).join(' on ');
    return chain && { ...book, chain, whose };
  });
}
