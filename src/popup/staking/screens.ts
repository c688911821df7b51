import type { ScreenEntry } from '../router.ts';
import { StakeScreen } from './overview.tsx';
import { ValidatorScreen } from './validator.tsx';
import { ValidatorsScreen } from './validators.tsx';

export const stakingScreens: ScreenEntry[] = [
  { path: '/stake', component: StakeScreen },
  { path: '/stake/validators', component: ValidatorsScreen },
  { path: '/stake/validator', component: ValidatorScreen },
];
