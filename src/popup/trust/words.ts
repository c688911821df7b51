import type { Result } from '../../background/api.ts';

export type Trust = Result<'trust.status'>;
type Root = NonNullable<Trust['root']>;

export function rootName({ kind, genesis, operators }: Pick<Root, 'kind' | 'genesis' | 'operators'>): string {
  if (kind === 'pinned') return genesis ? 'Pinned by genesis file' : 'Pinned by you';
  return kind === 'agreed' ? `Agreed by ${operators.length} operators` : 'The word of too few nodes';
}

export const ROOT_MEANINGS: Record<Root['kind'], string> = {
  pinned: 'You chose the block that Sextant started from, so no node had a say in it.',
  agreed: 'Nodes of different operators gave Sextant the same block to start from. They would all have had to lie.',
  few: 'Fewer than three independent servers (nodes) vouched for the block that Sextant started from. If they lied, nothing after it is real.',
};

export const BETTER_ROOT =
  'For a better starting point, pin a block that you have looked up yourself, or add nodes of three operators and ask them again.';

export const STATE_NAMES: Record<Exclude<Trust['state'], 'active'>, string> = {
  unset: 'No starting point yet',
  lapsed: 'Needs renewing',
  unreadable: 'Needs renewing',
  halted: 'Stopped',
  disputed: 'Disputed',
};
