import type { JSX } from 'preact';
import type { Basis } from '../../background/api.ts';
import { STANDING_WORDS, standingOf } from '../../core/standing.ts';
import { nodeName } from '../chains/node-name.ts';
import { navigate } from '../router.ts';
import { BETTER_ROOT, ROOT_MEANINGS, rootName } from '../trust/words.ts';
import {
  Address,
  Button,
  Disclosure,
  Fact,
  Facts,
  Foreign,
  formatDate,
  formatNumber,
  formatShare,
  Inline,
  Notice,
  RelativeTime,
  Sheet,
  Text,
} from '../ui/index.ts';

type Proven = Extract<Basis, { kind: 'proven' }>;

function ProvenFacts({ basis }: { basis: Proven }): JSX.Element {
  const { witnesses } = basis;
  return (
    <>
      {standingOf(basis) === 'few' ? (
        <Notice tone="warning" title={STANDING_WORDS.few}>
          {ROOT_MEANINGS.few} {BETTER_ROOT}
        </Notice>
      ) : (
        <Text muted>
          The validators, who run this chain, signed a block that holds these figures. Sextant checked their signatures
          itself, rather than take the word of the server (a node) that sent them.
        </Text>
      )}
      <Facts>
        <Fact label="Block">
          {formatNumber(basis.height)} · <RelativeTime time={basis.time} />
        </Fact>
        <Fact label="Signed by">
          {basis.signedPower < basis.totalPower && 'At least '}
          {formatShare(basis.signedPower, basis.totalPower)} of voting power
        </Fact>
        <Fact label="Starting point">{rootName(basis.root)}</Fact>
        <Fact label="Sent by">
          <Foreign text={nodeName(basis.node)} />
        </Fact>
        <Fact label="Compared with">
          {witnesses.length || 'No'} other {witnesses.length === 1 ? 'node' : 'nodes'}
        </Fact>
      </Facts>
      <Disclosure title="Technical details">
        <Facts>
          <Fact wide label={`Hash of checked block ${formatNumber(basis.headerHeight)}`}>
            <Address value={basis.headerHash} full />
          </Fact>
          <Fact label="Started from block">
            {formatNumber(basis.root.height)} · {formatDate(basis.root.time)}
          </Fact>
          {witnesses.map((url) => (
            <Fact key={url} label="Compared with">
              <Foreign text={nodeName(url)} />
            </Fact>
          ))}
        </Facts>
      </Disclosure>
    </>
  );
}

function ReportedFacts({ basis }: { basis: Basis }): JSX.Element {
  return (
    <>
      <Notice tone="warning" title="Not proven">
        These figures are the word of one server (a node). If it is wrong or lying, so are they.
      </Notice>
      <Facts>
        <Fact label="Block">
          {formatNumber(basis.height)} · <RelativeTime time={basis.time} />
        </Fact>
        <Fact label="Sent by">
          <Foreign text={nodeName(basis.node)} />
        </Fact>
      </Facts>
    </>
  );
}

export function ProofSheet({
  chainId,
  basis,
  onClose,
}: {
  chainId: string;
  basis: Basis;
  onClose: () => void;
}): JSX.Element {
  const footer = (
    <Inline fit="even">
      <Button
        kind={standingOf(basis) === 'few' ? 'primary' : 'secondary'}
        onClick={() => navigate('/trust', { chainId })}
      >
        Starting point
      </Button>
      <Button kind="secondary" onClick={() => navigate('/chains/nodes', { chainId })}>
        Nodes
      </Button>
    </Inline>
  );
  return (
    <Sheet title="How Sextant knows" onClose={onClose} footer={footer}>
      {basis.kind === 'proven' ? <ProvenFacts basis={basis} /> : <ReportedFacts basis={basis} />}
    </Sheet>
  );
}
