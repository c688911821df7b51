import type { ScreenEntry } from '../router.ts';

export const sitesScreens: ScreenEntry[] = [];
