import { Coins } from 'lucide-preact';
import type { ScreenEntry } from '../router.ts';
import { TokensScreen } from './tokens.tsx';

export const tokensScreens: ScreenEntry[] = [
  {
    path: '/tokens',
    component: TokensScreen,
    settings: { group: 'Networks', label: 'Added tokens', detail: 'CW20 tokens, by their address', icon: Coins },
  },
];
