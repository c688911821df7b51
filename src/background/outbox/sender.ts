export interface Sender {
  chainId: string;
  address: string;
}

/** A chain ID holds no space. */
export const idOf = ({ chainId, address }: Sender): string => `${chainId} ${address}`;

export function senderOf(id: string): Sender {
  const [chainId = '', address = ''] = id.split(' ');
  return { chainId, address };
}
