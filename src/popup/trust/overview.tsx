import { Anchor, type LucideIcon, Pin, TriangleAlert, Users } from 'lucide-preact';
import type { JSX } from 'preact';
import { toHex } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { useEnabledChains } from '../chains/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import {
  Address,
  Avatar,
  Button,
  Disclosure,
  Empty,
  Fact,
  Facts,
  Foreign,
  formatDate,
  formatDuration,
  formatNumber,
  List,
  Notice,
  ProblemNotice,
  RelativeTime,
  Row,
  Screen,
  Skeleton,
  SkeletonList,
  Text,
  type Tone,
} from '../ui/index.ts';
import { aboutChain, PinButton, type TrustProps, useTrust } from './frame.tsx';
import { NewRootButtons } from './renew.tsx';
import { BETTER_ROOT, ROOT_MEANINGS, rootName, STATE_NAMES, type Trust } from './words.ts';

const TITLE = 'Starting point';

const LOOKS: Record<keyof typeof ROOT_MEANINGS, { icon: LucideIcon; tone: Tone }> = {
  pinned: { icon: Pin, tone: 'good' },
  agreed: { icon: Users, tone: 'good' },
  few: { icon: TriangleAlert, tone: 'warning' },
};

const WAYS_ON = {
  halted: '/trust/halted',
  disputed: '/trust/mismatch',
  lapsed: '/trust/renew',
  unreadable: '/trust/renew',
};

function Trouble({ chain, trust: { state, trustNode } }: TrustProps): JSX.Element | null {
  if (trustNode) {
    return (
      <Notice tone="warning" title="Not in use">
        You told Sextant to trust one node of this chain, so nothing is being proven.
      </Notice>
    );
  }
  if (state === 'active' || state === 'unset') return null;
  const explain = (
    <Button small kind="secondary" onClick={() => navigate(WAYS_ON[state], { chainId: chain.id })}>
      See what to do
    </Button>
  );
  return (
    <Notice tone="danger" title={STATE_NAMES[state]} actions={explain}>
      Sextant cannot prove anything on this chain for now.
    </Notice>
  );
}

function Details({ chain, trust }: TrustProps): JSX.Element {
  const { root, tip, state, trustingPeriod, unbondingTime } = trust;
  if (!root || !tip) {
    return (
      <Empty
        icon={Anchor}
        title={STATE_NAMES.unset}
        text="Sextant checks each block against one that it already trusts. It will ask this chain’s nodes for the first, unless you choose (pin) one yourself."
      />
    );
  }
  return (
    <>
      <Empty {...LOOKS[root.kind]} title={rootName(root)} text={ROOT_MEANINGS[root.kind]} />
      {isWeak(trust) && (
        <Notice
          actions={
            <Button small kind="secondary" onClick={() => navigate('/chains/nodes', { chainId: chain.id })}>
              Nodes
            </Button>
          }
        >
          {BETTER_ROOT}
        </Notice>
      )}
      <Facts>
        <Fact label="Chain">
          <Foreign text={chain.name} />
        </Fact>
        <Fact label="Started from">
          Block {formatNumber(root.height)} · <time>{formatDate(root.time, false)}</time>
        </Fact>
        <Fact label="Checked up to">
          Block {formatNumber(tip.height)} · <RelativeTime time={tip.time} />
        </Fact>
        {state === 'active' && <Fact label="Good until">{formatDate(tip.expiresAt)}</Fact>}
      </Facts>
      <Text muted small>
        Each new block that Sextant checks keeps this good for another {formatDuration(trustingPeriod)}. It does so by
        itself while the browser is open. To start from a block of your own choice instead, pin it.
      </Text>
      <Disclosure title="Technical details">
        <Facts>
          <Fact wide label={`Hash of block ${formatNumber(root.height)}`}>
            <Address value={toHex(root.hash)} full />
          </Fact>
          {root.operators.length > 0 && (
            <Fact wide label="Vouched for by">
              <Foreign text={root.operators.join(', ')} />
            </Fact>
          )}
          {!profileOf(chain.id).staking?.unbondingTime && (
            <Fact label="Unstaking takes">{unbondingTime ? formatDuration(unbondingTime) : 'Not proven'}</Fact>
          )}
        </Facts>
      </Disclosure>
    </>
  );
}

const isWeak = ({ state, root }: Trust): boolean => state === 'active' && root?.kind === 'few';

const OneChain = aboutChain(TITLE, (props) => (
  <Screen
    title={TITLE}
    back
    footer={
      isWeak(props.trust) ? (
        <NewRootButtons {...props} kind="secondary" />
      ) : (
        <PinButton chain={props.chain} kind="secondary" />
      )
    }
  >
    <Trouble {...props} />
    <Details {...props} />
  </Screen>
));

function summaryOf({ state, root, trustNode }: Trust): string | undefined {
  if (trustNode) return 'Not proven: you trust one node';
  return state === 'active' ? root && rootName(root) : STATE_NAMES[state];
}

function ChainRow({ chain }: { chain: Chain }): JSX.Element {
  const { data, problem } = useTrust(chain.id);
  return (
    <Row
      lead={<Avatar name={chain.name} seed={chain.id} />}
      title={<Foreign text={chain.name} />}
      detail={data ? summaryOf(data) : (problem?.message ?? <Skeleton />)}
      onClick={() => navigate('/trust', { chainId: chain.id })}
    />
  );
}

function AllChains(): JSX.Element {
  const { data: chains, problem } = useEnabledChains();
  return (
    <Screen title="Starting points" back>
      <Text muted>
        A chain is a row of signed pages, called blocks. Sextant checks each new one against one that it already trusts,
        so everything rests on the block that it started from.
      </Text>
      <ProblemNotice problem={problem} />
      {!chains && !problem && <SkeletonList />}
      {chains?.length === 0 && (
        <Empty icon={Anchor} title="No chain is switched on">
          <Button onClick={() => navigate('/chains')}>Choose chains</Button>
        </Empty>
      )}
      {!!chains?.length && (
        <List>
          {chains.map((chain) => (
            <ChainRow key={chain.id} chain={chain} />
          ))}
        </List>
      )}
    </Screen>
  );
}

export const TrustScreen = ({ params }: ScreenProps): JSX.Element =>
  params.chainId ? <OneChain params={params} /> : <AllChains />;
