import { WalletMinimal } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { HomeScreen } from './home.tsx';
import { ReceiveScreen } from './receive.tsx';

export const homeScreens: ScreenEntry[] = [
  { path: '/', component: HomeScreen, tab: { label: 'Home', icon: WalletMinimal } },
  { path: '/receive', component: ReceiveScreen },
];
