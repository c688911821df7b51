import type { ScreenEntry } from '../router.ts';
import { ClaimResultsScreen } from './claim/results.tsx';
import { ClaimScreen } from './claim/review.tsx';
import { ReceiveScreen } from './receive.tsx';
import { TokenScreen } from './token-page.tsx';

export const homeScreens: ScreenEntry[] = [
  { path: '/receive', component: ReceiveScreen },
  { path: '/token', component: TokenScreen },
  { path: '/claim', component: ClaimScreen },
  { path: '/claim/results', component: ClaimResultsScreen },
];
