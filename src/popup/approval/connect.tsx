import { Eye, ListChecks, PenLine } from 'lucide-preact';
import type { JSX } from 'preact';
import { useQuery } from '../hooks.ts';
import { Avatar, Badge, Foreign, List, Notice, ProblemNotice, Row, Section, SkeletonList } from '../ui/index.ts';
import { Question, type RequestProps } from './frame.tsx';

/** What a connection gives a site. */
export function Powers(): JSX.Element {
  const status = useQuery('keyring.status', {}, { on: ['keyring'] }).data;
  const name = status?.state === 'unlocked' ? status.selected.name : '';
  return (
    <Section title="The site will be able to">
      <List>
        <Row
          lead={<Avatar icon={Eye} />}
          title="See your address and name"
          detail={
            <>
              Of <Foreign text={`“${name}”`} />, and of any account that you switch to
            </>
          }
        />
        <Row lead={<Avatar icon={PenLine} />} title="Ask for signatures" detail="Nothing moves unless you approve it" />
      </List>
    </Section>
  );
}

export function Connect({ id, request }: RequestProps<'connect'>): JSX.Element {
  const { data, problem } = useQuery('chains.list', {}, { on: ['chains'] });
  const chains = data?.filter((chain) => request.chainIds.includes(chain.id));
  const count = request.chainIds.length;
  return (
    <Question id={id} title="Connect this site?" action="Connect" ready={!!chains}>
      <Powers />
      <Section title={count === 1 ? 'On this chain' : `On these ${count} chains`}>
        <ProblemNotice problem={problem} />
        {chains?.some(({ enabled }) => !enabled) && (
          <Notice>
            {count === 1
              ? 'Connecting switches this chain on. Its nodes will then see your address.'
              : 'Chains that are off stay off, and nobody is contacted. Sextant asks you when the site first needs one.'}
          </Notice>
        )}
        {chains ? (
          <List>
            {chains.map((chain) => (
              <Row
                key={chain.id}
                lead={<Avatar name={chain.name} seed={chain.id} />}
                title={<Foreign text={chain.name} />}
                detail={<Foreign text={chain.id} />}
                value={!chain.enabled && <Badge>Switched off</Badge>}
              />
            ))}
          </List>
        ) : (
          <SkeletonList rows={1} />
        )}
      </Section>
    </Question>
  );
}

export function ListChains({ id }: RequestProps<'list-chains'>): JSX.Element {
  return (
    <Question id={id} title="Share your list of chains?" action="Allow">
      <Section title="The site will be able to">
        <List>
          <Row
            lead={<Avatar icon={ListChecks} />}
            title="See your list of chains"
            detail="Their names and tokens, but not your addresses or nodes"
          />
        </List>
      </Section>
    </Question>
  );
}
