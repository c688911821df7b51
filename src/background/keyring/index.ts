// Changes are announced under two topics: `keyring` for any, and `selected-account` when a site's `getKey` would differ.
export { type Account, accountOn, accountsOn, coinTypeChoices } from './addresses.ts';
export { type Adoption, adoptDerivations, type Candidate, candidatesOn } from './derivations.ts';
export { assertUnlocked, keyringStatus, selectedAccount } from './status.ts';
export { unlockedRoute } from './unlocked-route.ts';
