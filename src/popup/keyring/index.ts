export { useAccountOn, useAddress, useSelectedAccount } from './status.ts';
export { AccountButton } from './switcher.tsx';
