// Runs in a test's page: the same small dApp, over whichever library connects it to the wallet.
import type { OfflineSigner } from '@cosmjs/proto-signing';
import { assertIsDeliverTxSuccess, SigningStargateClient } from '@cosmjs/stargate';
import type { StdSignature } from '@keplr-wallet/types';
import type { DemoSettings } from '../../../demo/settings.ts';

export type Mode = 'direct' | 'amino';

export interface Library {
  /** Suggests the chain, and connects to it. */
  connect(): Promise<unknown>;
  /** The account as the library itself now has it. */
  address(): string | undefined;
  signer(mode: Mode): Promise<OfflineSigner>;
  signText(text: string): Promise<StdSignature>;
}

export const { chain }: DemoSettings = await (await fetch('/settings.json')).json();

const dappOf = (library: Library) => ({
  ...library,
  async send(mode: Mode, recipient: string, amount: string) {
    const options = { broadcastPollIntervalMs: 200 };
    const client = await SigningStargateClient.connectWithSigner(chain.rpc, await library.signer(mode), options);
    const denom = chain.feeCurrencies[0].coinMinimalDenom;
    const fee = { amount: [{ denom, amount: '5000' }], gas: '200000' };
    const result = await client.sendTokens(library.address() ?? '', recipient, [{ denom, amount }], fee);
    assertIsDeliverTxSuccess(result);
    return result.transactionHash;
  },
});

declare global {
  const dapp: ReturnType<typeof dappOf>;
}

export function offer(library: Library): void {
  Object.assign(window, { dapp: dappOf(library) });
  document.body.append('Ready');
}
