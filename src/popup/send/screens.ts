import type { ScreenEntry } from '../router.ts';

export const sendScreens: ScreenEntry[] = [];
