import type { ScreenEntry } from '../router.ts';
import { GovernanceScreen } from './list.tsx';
import { NewProposalScreen } from './new-proposal.tsx';
import { ProposalScreen } from './proposal.tsx';

export const governanceScreens: ScreenEntry[] = [
  { path: '/vote', component: GovernanceScreen },
  { path: '/proposal', component: ProposalScreen },
  { path: '/proposal/new', component: NewProposalScreen },
];
