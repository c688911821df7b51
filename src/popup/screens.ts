import { h } from 'preact';
import { activityScreens } from './activity/screens.ts';
import { approvalScreens } from './approval/screens.ts';
import { chainsScreens } from './chains/screens.ts';
import { contactsScreens } from './contacts/screens.ts';
import { discoveryScreens } from './discovery/screens.ts';
import { governanceScreens } from './governance/screens.ts';
import { grantsScreens } from './grants/screens.ts';
import { homeScreens } from './home/screens.ts';
import { ibcScreens } from './ibc/screens.ts';
import { keyringScreens } from './keyring/screens.ts';
import { onboardingScreens } from './onboarding/screens.ts';
import { pricesScreens } from './prices/screens.ts';
import type { ScreenEntry } from './router.ts';
import { sendScreens } from './send/screens.ts';
import { settingsScreens } from './settings/screens.ts';
import { SettingsScreen } from './settings/settings.tsx';
import { signingScreens } from './signing/screens.ts';
import { sitesScreens } from './sites/screens.ts';
import { stakingScreens } from './staking/screens.ts';
import { tokensScreens } from './tokens/screens.ts';
import { transactionsScreens } from './transactions/screens.ts';
import { trustScreens } from './trust/screens.ts';

export { DeviceSigning } from './signing/device-signing.tsx';

/** Every screen but Home, which is drawn before this is loaded. The order here is that of the rows in Settings. */
export const screens: ScreenEntry[] = [
  ...homeScreens,
  ...stakingScreens,
  ...governanceScreens,
  ...activityScreens,
  ...onboardingScreens,
  ...keyringScreens,
  ...discoveryScreens,
  ...contactsScreens,
  ...chainsScreens,
  ...tokensScreens,
  ...pricesScreens,
  ...trustScreens,
  ...sendScreens,
  ...signingScreens,
  ...approvalScreens,
  ...sitesScreens,
  ...grantsScreens,
  ...transactionsScreens,
  ...ibcScreens,
  ...settingsScreens,
  { path: '/settings', component: () => h(SettingsScreen, { screens }) },
];
