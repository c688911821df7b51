import type { ScreenEntry } from '../router.ts';

export const stakingScreens: ScreenEntry[] = [];
