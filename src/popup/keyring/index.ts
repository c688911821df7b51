export { AllAccountsButton, useShownAccounts } from './all-accounts.tsx';
export { useAccountOn, useAddress, useSelectedAccount, useWallet } from './status.ts';
export { AccountButton } from './switcher.tsx';
