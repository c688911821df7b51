import type { ScreenEntry } from '../router.ts';

export const trustScreens: ScreenEntry[] = [];
