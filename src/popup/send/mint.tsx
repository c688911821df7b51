import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, parseAmount } from '../../core/chains/index.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { pack } from '../../core/proto/index.ts';
import { mintEntry } from '../../core/tx/messages/own.ts';
import { useChain } from '../chains/index.ts';
import { useAction } from '../hooks.ts';
import { useAddress } from '../keyring/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { Button, Loading, Notice, Screen, Text, TextField } from '../ui/index.ts';
import { symbolOf } from './fields.tsx';
import { startTransaction } from './start.ts';

/** Draws nothing unless the chain's fee token has to be made from another. */
export function MintOffer({ chain }: { chain: Chain }): JSX.Element | null {
  const mint = profileOf(chain.id).fees?.mint;
  if (!mint) return null;
  const open = (
    <Button small kind="secondary" onClick={() => navigate('/mint', { chainId: chain.id })}>
      Get {symbolOf(mint.to, chain)}
    </Button>
  );
  return (
    <Notice actions={open}>
      This chain takes its fees in {symbolOf(mint.to, chain)}, which you can make from {symbolOf(mint.from, chain)}.
    </Notice>
  );
}

export function MintScreen({ params: { chainId = '' } }: ScreenProps): JSX.Element {
  const { data: chain, problem } = useChain(chainId);
  const toAddress = useAddress(chainId);
  const mint = profileOf(chainId).fees?.mint;
  const [typed, setTyped] = useState('');
  const title = chain && mint ? `Get ${symbolOf(mint.to, chain)}` : 'Get the fee token';
  const start = useAction(async () => {
    if (!chain || !mint || !toAddress) return;
    const amount = { denom: mint.from, amount: parseAmount(typed, assetOf(mint.from, chain).decimals) };
    await startTransaction({ chainId, title, messages: [pack(mintEntry(mint), { toAddress, amount })] });
  });
  if (!chain || !mint || !toAddress) {
    return (
      <Screen title={title} back>
        <Loading problem={problem} rows={2} />
      </Screen>
    );
  }
  const from = symbolOf(mint.from, chain);
  return (
    <Screen title={title} back submit={{ label: 'Review', ...start }}>
      <Text muted>
        The chain burns {from} and gives you {symbolOf(mint.to, chain)} at its own rate. That cannot be undone, so burn
        only what you need for fees.
      </Text>
      <TextField label="Amount to burn" inputMode="decimal" end={from} autoFocus value={typed} onInput={setTyped} />
    </Screen>
  );
}
