import type { ScreenEntry } from '../router.ts';
import { SendScreen } from './send-screen.tsx';
import { TransferScreen } from './transfer-screen.tsx';

export const ibcScreens: ScreenEntry[] = [
  { path: '/ibc', component: SendScreen },
  { path: '/ibc/transfer', component: TransferScreen },
];
