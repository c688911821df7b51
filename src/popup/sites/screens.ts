import { Globe } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { SitesScreen } from './sites.tsx';

export const sitesScreens: ScreenEntry[] = [
  {
    path: '/sites',
    component: SitesScreen,
    settings: { group: 'Wallet', label: 'Connected sites', detail: 'Who can see your address', icon: Globe },
  },
];
