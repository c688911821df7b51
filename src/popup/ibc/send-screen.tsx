import { CircleHelp, Power } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { decodeAddress } from '../../core/chains/index.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { readTyped } from '../send/index.ts';
import { Address, Button, Empty, Fact, Facts, ProblemNotice, Screen, Select, SkeletonList } from '../ui/index.ts';
import { TITLE, TransferForm } from './form.tsx';

function SwitchOn({ id, name }: { id: string; name: string }): JSX.Element {
  const switchOn = useAction(() => call('chains.switch', { chainId: id, enabled: true }));
  const text = 'Sextant needs it to check the way there and to prove delivery. Its nodes will see your address on it.';
  return (
    <Empty icon={Power} title={`${name} is switched off`} text={text}>
      <Button busy={switchOn.busy} onClick={switchOn.run}>
        Switch it on
      </Button>
      <ProblemNotice problem={switchOn.problem} />
    </Empty>
  );
}

const UnknownChain = (): JSX.Element => (
  <Empty icon={CircleHelp} title="Sextant does not know this address’s chain" text="Add the chain, and try again.">
    <Button onClick={() => navigate('/chains/add')}>Add a chain</Button>
  </Empty>
);

/** Works out which chain an address is on, and leads into the form. */
export function SendScreen({ params }: ScreenProps): JSX.Element {
  const { chainId = '', to: receiver = '' } = params;
  const { value: prefix, fault } = readTyped(() => decodeAddress(receiver).prefix);
  const found = useQuery('ibc.destinations', prefix ? { chainId, prefix } : null, { on: ['chains'] });
  const [chosen, choose] = useState(params.toChainId);
  const candidates = found.data ?? [];
  // Some chains share a prefix, and an address does not say which of them it is meant for.
  const destination = candidates.length === 1 ? candidates[0] : candidates.find(({ id }) => id === chosen);
  const [from, to, account] = [useChain(chainId), useChain(destination?.id), useAccountOn(chainId)];

  const recipient = (
    <>
      <Facts>
        <Fact wide label={destination ? `To this address on ${destination.name}` : 'To this address'}>
          <Address value={receiver} full />
        </Fact>
      </Facts>
      {candidates.length > 1 && (
        <Select
          label="Its chain"
          hint="Several chains have addresses like this one. Ask the recipient which they mean."
          value={destination?.id ?? ''}
          options={[{ value: '', label: 'Choose…' }, ...candidates.map(({ id, name }) => ({ value: id, label: name }))]}
          onChange={choose}
        />
      )}
    </>
  );
  if (destination?.enabled && from.data && to.data && account.data) {
    return (
      <TransferForm from={from.data} to={to.data} sender={account.data.address} receiver={receiver} params={params}>
        {recipient}
      </TransferForm>
    );
  }

  const problem = fault ?? found.problem ?? from.problem ?? to.problem ?? account.problem;
  const loading = !found.data || destination?.enabled;
  return (
    <Screen title={TITLE} back>
      {!fault && recipient}
      <ProblemNotice problem={problem} />
      {!problem && loading && <SkeletonList />}
      {found.data?.length === 0 && <UnknownChain />}
      {destination?.enabled === false && <SwitchOn {...destination} />}
    </Screen>
  );
}
