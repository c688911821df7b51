import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { Address, Avatar, Foreign, Inline, Text } from '../ui/index.ts';

/** Who signs, and on which chain. */
export function SignerLine({ name, address, chain }: { name: string; address: string; chain: Chain }): JSX.Element {
  return (
    <div class="signer-line">
      <Inline>
        <Avatar numbered name={name} size={30} />
        <div class="stack">
          <strong>
            <Foreign text={name} />
          </strong>
          <Text muted>
            <Address value={address} />
          </Text>
        </div>
      </Inline>
      <div class="stack">
        <strong>
          <Foreign text={chain.name} />
        </strong>
        <Text muted small>
          <Foreign text={chain.id} />
        </Text>
      </div>
    </div>
  );
}
