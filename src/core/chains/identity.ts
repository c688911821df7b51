/** The chains that onboarding offers, and that lead the built-in list. */
export const MAIN_CHAIN_IDS = [
  'cosmoshub-4',
  'osmosis-1',
  'celestia',
  'injective-1',
  'noble-1',
  'dydx-mainnet-1',
  'neutron-1',
  'akashnet-2',
];

/** A chain ID without its revision: `cosmoshub-4` and `cosmoshub-5` are one chain, before and after an upgrade. */
export const chainFamilyOf = (chainId: string): string => chainId.replace(/-\d+$/, '');
