import { inTab } from '../in-tab.tsx';
import type { ScreenEntry } from '../router.ts';
import { LastStep, Onboarding } from './onboarding.tsx';

export const onboardingScreens: ScreenEntry[] = [
  { path: '/welcome', component: inTab(Onboarding), ungated: true },
  { path: '/welcome/chains', component: LastStep },
];
