import type { Entry } from '../../core/history/model.ts';

/** The verbs in the names of actions. */
const PAST = new Map(
  Object.entries({
    Act: 'Acted',
    Add: 'Added',
    Call: 'Called',
    Cancel: 'Cancelled',
    Change: 'Changed',
    Claim: 'Claimed',
    Clear: 'Cleared',
    Create: 'Created',
    Deposit: 'Deposited',
    Edit: 'Edited',
    Get: 'Got',
    Give: 'Gave',
    Move: 'Moved',
    Pay: 'Paid',
    Remove: 'Removed',
    Send: 'Sent',
    Stake: 'Staked',
    Stop: 'Stopped',
    Submit: 'Submitted',
    Swap: 'Swapped',
    Take: 'Took',
    Unjail: 'Unjailed',
    Unstake: 'Unstaked',
    Vote: 'Voted',
    restake: 'restaked',
  }),
);

/** What has happened is told in the past, beside "Received". What failed, or has no result yet, keeps its action's name. */
export const titleOf = ({ title, own, code }: Pick<Entry, 'title' | 'own' | 'code'>): string =>
  own && code === 0 ? title.replace(/\w+/g, (word) => PAST.get(word) ?? word) : title;
