import type { Change } from './rules.ts';

export interface Draft {
  change: Change;
  typed: string;
}

// It is kept with the screen's own place in the history, so only going back from the review brings it up again.

export const keptDraft = (): Draft | undefined => (history.state as { stake?: Draft } | null)?.stake;

export const keepDraft = (stake: Draft | undefined): void => history.replaceState({ ...history.state, stake }, '');
