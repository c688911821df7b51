import { Anchor, Pencil, Server, Tag, Trash2, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import { profileOf, supportOf } from '../../core/profiles/index.ts';
import { revealInvisible } from '../../core/text.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { goBack, navigate, type ScreenProps } from '../router.ts';
import {
  Avatar,
  counted,
  Disclosure,
  Fact,
  Facts,
  Foreign,
  List,
  Loading,
  Notice,
  ProblemNotice,
  Row,
  Screen,
  Section,
  Sheet,
  Switch,
  Text,
  toast,
} from '../ui/index.ts';
import { type ChainSetup, useChainSetup } from './hooks.ts';
import { HostAccessNotice } from './host-access.tsx';
import { SUPPORT } from './support.ts';
import { TrustedNodeNotice } from './trust-node.tsx';

function RemoveSheet({ chain, onClose }: { chain: Chain; onClose: () => void }): JSX.Element {
  const remove = useAction(async () => {
    await call('chains.remove', { chainId: chain.id });
    toast('Chain removed');
    goBack();
  });
  return (
    <Sheet title="Remove this chain?" onClose={onClose} submit={{ label: 'Remove', ...remove, danger: true }}>
      <Text>
        Sextant forgets the settings, nodes and starting point of <Foreign text={chain.name} />. Your tokens stay on the
        chain, and show again if you add it back.
      </Text>
    </Sheet>
  );
}

function About({ chain }: { chain: Chain }): JSX.Element {
  const [fee] = chain.feeTokens;
  return (
    <Section title="About">
      <Facts>
        <Fact label="Chain ID">
          <Foreign text={chain.id} />
        </Fact>
        <Fact label="Addresses start with">{chain.prefix}1</Fact>
        <Fact label="Keys">
          {chain.keyType === 'ethsecp256k1' ? 'Ethereum style' : 'Standard'}, coin type {chain.coinType}
        </Fact>
        {fee && (
          <Fact label="Usual gas price">
            <Foreign text={`${fee.average} ${fee.denom}`} />
          </Fact>
        )}
        {chain.stakeDenom && (
          <Fact label="Staked token">
            <Foreign text={assetOf(chain.stakeDenom, chain).symbol} />
          </Fact>
        )}
      </Facts>
      <Disclosure title={`Known tokens (${chain.assets.length})`}>
        <Facts>
          {chain.assets.map(({ denom, symbol, decimals }) => (
            <Fact key={denom} wide label={<Foreign text={`${symbol}, ${decimals} decimals`} />}>
              <Text mono small>
                <Foreign text={denom} />
              </Text>
            </Fact>
          ))}
        </Facts>
      </Disclosure>
    </Section>
  );
}

function WhatToExpect({ chainId }: { chainId: string }): JSX.Element {
  const { mark, meaning } = SUPPORT[supportOf(chainId)];
  const { caveat } = profileOf(chainId);
  return (
    <Notice tone={caveat ? 'warning' : 'neutral'} title={mark}>
      {meaning} {caveat}
    </Notice>
  );
}

function Details({ setup }: { setup: ChainSetup }): JSX.Element {
  const { chain, enabled, listed } = setup;
  const chainId = chain.id;
  const flip = useAction((on: boolean) => call('chains.switch', { chainId, enabled: on }));
  const [removing, setRemoving] = useState(false);
  const operators = new Set(chain.nodes.map(({ operator }) => operator)).size;

  return (
    <>
      <TrustedNodeNotice setup={setup} />
      {enabled && <HostAccessNotice nodes={chain.nodes} />}
      <ProblemNotice problem={flip.problem} />
      <List>
        <Row
          lead={<Avatar name={chain.name} seed={chainId} />}
          title={enabled ? 'Switched on' : 'Switched off'}
          detail={enabled ? 'Its nodes see your address' : 'Its nodes are not contacted'}
          action={<Switch label="Use this chain" checked={enabled} onChange={flip.run} />}
        />
        <Row
          lead={<Avatar icon={Server} />}
          title="Nodes"
          detail={`${counted(chain.nodes.length, 'server')}, run by ${counted(operators, 'operator')}`}
          onClick={() => navigate('/chains/nodes', { chainId })}
        />
        {enabled && (
          <Row
            lead={<Avatar icon={Anchor} />}
            title="Starting point"
            detail="The first block that Sextant trusts"
            onClick={() => navigate('/trust', { chainId })}
          />
        )}
        {enabled && (
          <Row
            lead={<Avatar icon={Waypoints} />}
            title="Channels"
            detail="The ways to other chains"
            onClick={() => navigate('/chains/channels', { chainId })}
          />
        )}
        {enabled && setup.origin === 'added' && (
          <>
            <Row
              lead={<Avatar icon={Tag} />}
              title="Token names"
              detail="Symbols and decimals"
              onClick={() => navigate('/chains/tokens', { chainId })}
            />
            <Row
              lead={<Avatar icon={Pencil} />}
              title="Edit chain"
              detail="Name, addresses and fees"
              onClick={() => navigate('/chains/edit', { chainId })}
            />
          </>
        )}
      </List>
      {listed && <WhatToExpect chainId={chainId} />}
      <About chain={chain} />
      {!listed && (
        <List>
          <Row lead={<Avatar icon={Trash2} tone="danger" />} title="Remove chain" onClick={() => setRemoving(true)} />
        </List>
      )}
      {removing && <RemoveSheet chain={chain} onClose={() => setRemoving(false)} />}
    </>
  );
}

export function ChainScreen({ params }: ScreenProps): JSX.Element {
  const { data, problem } = useChainSetup(params.chainId ?? '');
  return (
    <Screen title={revealInvisible(data?.chain.name ?? 'Chain')} back>
      {data ? <Details setup={data} /> : <Loading problem={problem} rows={3} />}
    </Screen>
  );
}
