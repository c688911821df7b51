import type { ScreenEntry } from '../router.ts';

export const approvalScreens: ScreenEntry[] = [];
