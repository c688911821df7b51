import type { JSX } from 'preact';
import { chainNameOfPrefix, decodeAddress } from '../../core/chains/address.ts';
import { useEnabledChains } from '../chains/index.ts';
import { navigate } from '../router.ts';
import { Address, Button, CopyButton, Fact, Facts, Inline, Notice } from '../ui/index.ts';

/** It belongs to the chains of its own prefix alone, which may all be off. */
export function WatchedAddress({ address }: { address: string }): JSX.Element {
  const { prefix } = decodeAddress(address);
  const chains = useEnabledChains().data?.filter((chain) => chain.prefix === prefix);
  const name = chains?.[0]?.name ?? chainNameOfPrefix(prefix);
  const choose = (
    <Button small kind="secondary" onClick={() => navigate('/chains')}>
      Choose chains
    </Button>
  );
  return (
    <>
      <Facts>
        <Fact label={name ? `Address on ${name}` : 'Address'} wide>
          <Inline fit="spread">
            <Address value={address} full />
            <CopyButton text={address} what="Address" />
          </Inline>
        </Fact>
      </Facts>
      {chains?.length === 0 && (
        <Notice title={name ? `${name} is switched off` : 'Its chain is not in Sextant'} actions={choose}>
          So Sextant cannot show what this address holds.
        </Notice>
      )}
    </>
  );
}
