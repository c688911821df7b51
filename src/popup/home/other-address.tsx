import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { Address, Button, Foreign, Notice, ProblemNotice } from '../ui/index.ts';

/** Wallets differ in how they derive an address on some chains, so the tokens may be at another of the same phrase. */
export function OtherAddress({ chain }: { chain: Chain }): JSX.Element | null {
  const id = useAccountOn(chain.id).data?.id;
  const asked = id && chain.altCoinTypes.length > 0 ? { chainId: chain.id, id } : null;
  const found = useQuery('balances.elsewhere', asked, { on: ['keyring'] }).data;
  const choose = useAction(async () => {
    if (asked && found) await call('keyring.setCoinType', { ...asked, coinType: found.coinType });
  });
  if (!found) return null;
  const use = (
    <Button small kind="secondary" busy={choose.busy} onClick={() => choose.run()}>
      Use that address
    </Button>
  );
  return (
    <>
      <Notice title="Your phrase has tokens at another address" actions={use}>
        Other wallets show <Address value={found.address} /> on <Foreign text={chain.name} />. Switching to it moves no
        tokens.
      </Notice>
      <ProblemNotice problem={choose.problem} />
    </>
  );
}
