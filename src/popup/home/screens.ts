import type { ScreenEntry } from '../router.ts';
import { ReceiveScreen } from './receive.tsx';

export const homeScreens: ScreenEntry[] = [{ path: '/receive', component: ReceiveScreen }];
