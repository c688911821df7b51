import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { toBase64 } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { keyedFor } from '../../core/tx/account-key.ts';
import { useEnabledChains } from '../chains/index.ts';
import { call } from '../client.ts';
import { ConfirmAddress } from '../devices/index.ts';
import { useAction, useQuery } from '../hooks.ts';
import {
  Address,
  Avatar,
  CopyButton,
  ExplorerLink,
  Fact,
  Facts,
  Foreign,
  Inline,
  List,
  ProblemNotice,
  Row,
  Section,
  Select,
  Sheet,
  Skeleton,
  shorten,
  Text,
} from '../ui/index.ts';

const CHANGES = { on: ['keyring'] };

interface Place {
  id: string;
  chain: Chain;
}

function CoinTypeChoice({ id, chain }: Place): JSX.Element | null {
  const { data: choices = [] } = useQuery('keyring.coinTypes', { id, chainId: chain.id }, CHANGES);
  const choose = useAction((coinType: string) =>
    call('keyring.setCoinType', { id, chainId: chain.id, coinType: Number(coinType) }),
  );
  if (choices.length < 2) return null;
  return (
    <Select
      label="Coin type"
      hint="Wallets differ on this chain. If yours showed another address, pick that one. No tokens move."
      error={choose.problem?.message}
      value={String(choices.find(({ chosen }) => chosen)?.coinType)}
      options={choices.map(({ coinType, address }) => ({
        value: String(coinType),
        label: `${coinType} · ${shorten(address, 12)}`,
      }))}
      onChange={choose.run}
    />
  );
}

function AddressRow({ id, chain }: Place): JSX.Element {
  const { data: account, problem } = useQuery('keyring.account', { id, chainId: chain.id }, CHANGES);
  const [open, setOpen] = useState(false);
  const absent = problem?.code === 'account-not-on-chain' ? 'No address on this chain' : problem?.message;
  // As a chain's command line takes it, in `keys add --pubkey`.
  const publicKey =
    account?.publicKey &&
    JSON.stringify({ '@type': keyedFor(chain, account).pubKeyTypeUrl, key: toBase64(account.publicKey) });
  return (
    <Row
      lead={<Avatar name={chain.name} seed={chain.id} />}
      title={<Foreign text={chain.name} />}
      detail={account ? <Address value={account.address} /> : (absent ?? <Skeleton />)}
      onClick={account && (() => setOpen(true))}
      action={
        account && (
          <>
            <CopyButton text={account.address} what={`${chain.name} address`} />
            {open && (
              <Sheet title={chain.name} onClose={() => setOpen(false)}>
                <Facts>
                  <Fact label="Address" wide>
                    <Address value={account.address} full />
                  </Fact>
                  {publicKey && (
                    <Fact label="Public key (safe to share, for a multisig or to watch)" wide>
                      <Inline fit="spread">
                        <Text mono>{publicKey}</Text>
                        <CopyButton text={publicKey} what="Public key" />
                      </Inline>
                    </Fact>
                  )}
                </Facts>
                <ExplorerLink chain={chain} account={account.address} />
                <ConfirmAddress account={account} />
                <CoinTypeChoice id={id} chain={chain} />
              </Sheet>
            )}
          </>
        )
      }
    />
  );
}

export function AccountAddresses({ id }: { id: string }): JSX.Element | null {
  const { data: chains, problem } = useEnabledChains();
  if (!chains?.length) return <ProblemNotice problem={problem} />;
  return (
    <Section title="Addresses">
      <List>
        {chains.map((chain) => (
          <AddressRow key={chain.id} id={id} chain={chain} />
        ))}
      </List>
    </Section>
  );
}
