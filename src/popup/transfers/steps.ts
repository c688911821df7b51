import type { Transfer } from '../../core/ibc/follow.ts';

export interface Wording {
  state: 'done' | 'active' | 'failed';
  title: string;
  detail?: string;
  /** The chain whose state shows it. */
  shownBy: 'sender' | 'receiver';
}

/** What follows a transfer's departure, in plain words. */
export function stepsOf({ fate, refunded }: Pick<Transfer, 'fate' | 'refunded'>, toName: string): Wording[] {
  const there = (state: Wording['state'], title: string, detail?: string): Wording => ({
    state,
    title,
    detail,
    shownBy: 'receiver',
  });
  const refund: Wording = refunded
    ? {
        state: 'done',
        title: 'Refunded',
        detail: 'The sender has the tokens back. The fee is spent.',
        shownBy: 'sender',
      }
    : {
        state: 'active',
        title: 'Refund on its way',
        detail: 'The tokens are held for the sender until the news is carried back.',
        shownBy: 'sender',
      };
  switch (fate) {
    case 'travelling':
      return [there('active', `On its way to ${toName}`, 'It travels without you, so you can close the wallet.')];
    case 'delivered':
      return [there('done', `Delivered on ${toName}`)];
    case 'timed-out':
      return [there('failed', `Did not reach ${toName} in time`, 'It can no longer be delivered.'), refund];
    case 'refused':
      return [there('failed', `Refused by ${toName}`, 'The recipient got nothing.'), refund];
    case 'unreadable':
      return [
        there(
          'failed',
          `${toName}’s answer cannot be read`,
          'It was either delivered or sent back. Check the balance at each end before sending again.',
        ),
      ];
  }
}
