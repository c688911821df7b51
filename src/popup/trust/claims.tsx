import type { ComponentChildren, JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { nodeName } from '../chains/node-name.ts';
import { type Query, useQuery } from '../hooks.ts';
import { List, Notice, Origin, ProblemNotice, Row, Section, SkeletonList } from '../ui/index.ts';

const REFRESH_MS = 10_000;

export type Claim = Result<'trust.claims'>[number];

export const useClaims = (chainId: string): Query<Claim[]> =>
  useQuery('trust.claims', { chainId }, { everyMs: REFRESH_MS });

interface ClaimsProps {
  claims: Query<Claim[]>;
  describe(claim: Claim): ComponentChildren;
}

export function Claims({ claims: { data, problem }, describe }: ClaimsProps): JSX.Element {
  return (
    <Section title="What the nodes say (not proven)">
      <ProblemNotice problem={problem} />
      {!data && !problem && <SkeletonList />}
      {data?.length === 0 && <Notice>No node is answering.</Notice>}
      {!!data?.length && (
        <List>
          {data.map((claim) => (
            <Row key={claim.url} title={<Origin origin={nodeName(claim.url)} />} detail={describe(claim)} />
          ))}
        </List>
      )}
    </Section>
  );
}
