import type { ScreenEntry } from '../router.ts';
import { TransferScreen } from './transfer-screen.tsx';

export const ibcScreens: ScreenEntry[] = [{ path: '/ibc/transfer', component: TransferScreen }];
