import { Signpost } from 'lucide-preact';
import type { JSX } from 'preact';
import { chainFamilyOf } from '../../core/chains/index.ts';
import { navigate } from '../router.ts';
import { Button, Empty, Foreign, Inline, Screen, Text } from '../ui/index.ts';
import { Claims, useClaims } from './claims.tsx';
import { aboutChain, NodesButton, type TrustProps } from './frame.tsx';

const TITLE = 'Another chain ID';

function ChangedId({ chain }: TrustProps): JSX.Element {
  const claims = useClaims(chain.id);
  const [id, ...otherIds] = new Set(claims.data?.map(({ chainId }) => chainId));
  // Offered only when every node that answers names the same new version of this chain.
  const upgraded = id && id !== chain.id && otherIds.length === 0 && chainFamilyOf(id) === chainFamilyOf(chain.id);
  const footer = (
    <Inline fit="even">
      <NodesButton chain={chain} kind={upgraded ? 'secondary' : 'primary'} />
      {upgraded && <Button onClick={() => navigate('/chains/add', { like: chain.id, id })}>Add the new ID</Button>}
    </Inline>
  );
  const cause = (
    <>
      Sextant follows “<Foreign text={chain.id} />
      ”, and accepts no block and signs nothing for any other ID.
    </>
  );
  return (
    <Screen title={TITLE} back footer={footer}>
      <Empty
        icon={Signpost}
        tone="warning"
        title={upgraded ? 'This chain may have a new ID' : 'A node serves another chain'}
        text={cause}
      />
      <Text>
        {upgraded
          ? 'Chains sometimes change their ID in an upgrade, and funds normally carry over. Check that this one has announced it, and then add the new ID as a chain.'
          : 'Remove the nodes that name another ID below, and add one of the right chain if none is left.'}
      </Text>
      <Claims claims={claims} describe={({ chainId }) => <Foreign text={chainId} />} />
    </Screen>
  );
}

export const ChainIdScreen = aboutChain(TITLE, ChangedId);
