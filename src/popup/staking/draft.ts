import type { Change } from './rules.ts';

export interface StakeDraft {
  change: Change;
  typed: string;
}

// It is kept with the screen's own place in the history, so only going back from the review brings it up again.

export const keptDraft = (): StakeDraft | undefined => (history.state as { stake?: StakeDraft } | null)?.stake;

export const keepDraft = (stake: StakeDraft | undefined): void => history.replaceState({ ...history.state, stake }, '');
