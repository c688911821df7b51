import type { ScreenEntry } from '../router.ts';
import { ActivityScreen } from './activity.tsx';

export const activityScreens: ScreenEntry[] = [{ path: '/activity', component: ActivityScreen }];
