import type { ScreenEntry } from '../router.ts';

export const onboardingScreens: ScreenEntry[] = [];
