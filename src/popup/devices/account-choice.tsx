import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Chain, encodeAddress } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import { type DeviceAccount, deviceKeyOn, usualKeyOf } from '../../core/devices/keys.ts';
import { addressBytesOf } from '../../core/keys/public-key.ts';
import { standingOf } from '../../core/standing.ts';
import { ChainPicker, useEnabledChains } from '../chains/index.ts';
import { useView } from '../proof/index.ts';
import { Address, Amount, Disclosure, List, Row, Select, Skeleton, Text } from '../ui/index.ts';
import { ConfirmAddress } from './confirm-address.tsx';

/** How addresses are written while no chain is switched on. */
const USUAL = { prefix: 'cosmos', coinType: 118, keyType: 'secp256k1' } as const;
const REFRESH_MS = 60_000;

function located(account: DeviceAccount, chain: Chain | undefined): Parameters<typeof ConfirmAddress>[0]['account'] {
  const on = chain ?? USUAL;
  const key = deviceKeyOn(on, account);
  return key && { ...key, address: encodeAddress(on.prefix, addressBytesOf(on.keyType, key.publicKey)) };
}

interface RowProps {
  account: DeviceAccount;
  chain: Chain | undefined;
  chosen: boolean;
  onChoose: () => void;
}

function AccountRow({ account, chain, chosen, onChoose }: RowProps): JSX.Element {
  const { address, device } = located(account, chain) ?? {};
  const subject = chain && address ? { chainId: chain.id, address } : null;
  const { value, basis, problem } = useView('balances.view', subject, { everyMs: REFRESH_MS });
  const denom = chain?.stakeDenom ?? chain?.feeTokens[0]?.denom ?? '';
  const unknown = problem ? <Text muted>Not known</Text> : <Skeleton width={48} />;
  const balance = chain && value && (
    <Amount brief chain={chain} coin={{ denom, amount: amountOf(value.coins, denom) }} />
  );
  return (
    <Row
      title={address ? <Address value={address} /> : 'No address on this chain'}
      detail={(device ?? usualKeyOf(account)).path}
      value={subject && (balance ?? unknown)}
      valueDetail={basis && (problem ? 'Out of date' : standingOf(basis) === 'proven' ? 'Proven' : 'Not proven')}
      chosen={chosen}
      onClick={onChoose}
    />
  );
}

interface ChoiceProps {
  accounts: DeviceAccount[];
  chosen: number;
  onChoose: (at: number) => void;
  /** A button under the list. */
  more: JSX.Element | false;
}

/** A device's accounts, with what each holds on one chain. */
export function AccountChoice({ accounts, chosen, onChoose, more }: ChoiceProps): JSX.Element {
  const { data: chains } = useEnabledChains();
  const [chainId, setChainId] = useState<string>();
  const chain = chains?.find(({ id }) => id === chainId) ?? chains?.[0];
  const account = accounts[chosen];
  return (
    <>
      {chains && chain && (
        <Select
          label="Balances on"
          hint="Its nodes see these addresses. Staked tokens are not counted."
          value={chain.id}
          options={chains.map(({ id, name }) => ({ value: id, label: name }))}
          onChange={setChainId}
        />
      )}
      {chains?.length === 0 && (
        <Disclosure title="Show balances">
          <Text muted>Switch on a chain. Its nodes will see these addresses, and your IP address.</Text>
          <ChainPicker />
        </Disclosure>
      )}
      <List>
        {accounts.map((each, at) => (
          <AccountRow key={at} account={each} chain={chain} chosen={at === chosen} onChoose={() => onChoose(at)} />
        ))}
      </List>
      {more}
      <ConfirmAddress account={account && located(account, chain)} />
    </>
  );
}
