import { Handshake } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { GrantsScreen } from './grants.tsx';

export const grantsScreens: ScreenEntry[] = [
  {
    path: '/grants',
    component: GrantsScreen,
    settings: { group: 'Wallet', label: 'Permissions', detail: 'Who can act for this account', icon: Handshake },
  },
];
