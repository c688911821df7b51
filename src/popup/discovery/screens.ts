import { Telescope } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { Consent, FindFunds } from './find-funds.tsx';

export const discoveryScreens: ScreenEntry[] = [
  {
    path: '/find',
    component: FindFunds,
    settings: { group: 'Wallet', label: 'Find my funds', detail: 'On other chains and accounts', icon: Telescope },
  },
  // After an import, what an earlier search found is no longer all.
  { path: '/find/anew', component: Consent },
];
