import { Globe, Unplug } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { fromMillis } from '../../core/time.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import {
  Avatar,
  Button,
  Empty,
  Foreign,
  formatDate,
  IconButton,
  List,
  Origin,
  ProblemNotice,
  Row,
  Screen,
  Sheet,
  SkeletonList,
  Text,
  toast,
} from '../ui/index.ts';

type Site = Result<'sites.list'>[number];
type NameOf = (chainId: string) => string;

function SiteSheet({ site, nameOf, onClose }: { site: Site; nameOf: NameOf; onClose: () => void }): JSX.Element {
  const { origin, chainIds, listsChains, since } = site;
  const revoke = useAction(async (chainId?: string) => {
    await call('sites.revoke', { origin, chainId });
    toast('Disconnected');
  });
  const footer = (
    <Button kind="danger" icon={Unplug} busy={revoke.busy} onClick={() => revoke.run()}>
      Disconnect
    </Button>
  );
  return (
    <Sheet title="Connected site" onClose={onClose} footer={footer}>
      <List>
        <Row
          lead={<Avatar icon={Globe} />}
          title={<Origin origin={origin} />}
          detail={`Since ${formatDate(fromMillis(since), false)}${listsChains ? '. Sees which chains you use' : ''}`}
        />
        {chainIds.map((id) => (
          <Row
            key={id}
            lead={<Avatar name={nameOf(id)} seed={id} />}
            title={<Foreign text={nameOf(id)} />}
            action={<IconButton icon={Unplug} label={`Disconnect from ${nameOf(id)}`} onClick={() => revoke.run(id)} />}
          />
        ))}
      </List>
      <Text muted small>
        Disconnecting does not undo anything that you have signed, such as a permission given on a chain.
      </Text>
      <ProblemNotice problem={revoke.problem} />
    </Sheet>
  );
}

export function SitesScreen(): JSX.Element {
  const sites = useQuery('sites.list', {}, { on: ['sites'] });
  const chains = useQuery('chains.list', {}).data;
  const [chosen, choose] = useState<string>();
  const nameOf: NameOf = (chainId) => chains?.find(({ id }) => id === chainId)?.name ?? chainId;
  const site = sites.data?.find(({ origin }) => origin === chosen);
  return (
    <Screen title="Connected sites" back>
      <ProblemNotice problem={sites.problem} />
      {!sites.data && !sites.problem && <SkeletonList />}
      {sites.data?.length === 0 && (
        <Empty icon={Globe} title="No site is connected" text="When you connect one, it is listed here." />
      )}
      {!!sites.data?.length && (
        <>
          <Text muted>These sites see the selected account’s address. They must ask for each signature.</Text>
          <List>
            {sites.data.map(({ origin, chainIds }) => (
              <Row
                key={origin}
                lead={<Avatar icon={Globe} />}
                title={<Origin origin={origin} />}
                detail={<Foreign text={chainIds.map(nameOf).join(', ') || 'Sees only which chains you use'} />}
                onClick={() => choose(origin)}
              />
            ))}
          </List>
        </>
      )}
      {site && <SiteSheet site={site} nameOf={nameOf} onClose={() => choose(undefined)} />}
    </Screen>
  );
}
