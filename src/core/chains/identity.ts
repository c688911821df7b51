/** A chain ID without its revision: `example-4` and `example-5` are one chain, before and after an upgrade. */
export const chainFamilyOf = (chainId: string): string => chainId.replace(/-\d+$/, '');
