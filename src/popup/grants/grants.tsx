import type { ComponentChildren, JSX } from 'preact';
import { type Chain, contractOf } from '../../core/chains/index.ts';
import * as p from '../../core/proto/index.ts';
import { MsgRevoke, MsgRevokeAllowance } from '../../core/tx/messages/grants.ts';
import { contractCall } from '../../core/tx/messages/payment.ts';
import { describeAllowance, describeAuthorization, until } from '../../core/tx/messages/permissions.ts';
import { address, coin, type Sentence, say, text } from '../../core/tx/sentence.ts';
import { ChainSwitcher, WithCurrentChain } from '../current-chain.tsx';
import { useAction } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { type LiveView, ProofLine, useView, ViewNotice } from '../proof/index.ts';
import { SentenceView, useValidatorNames } from '../review/index.ts';
import { startTransaction } from '../send/index.ts';
import { Badge, Button, Card, Inline, now, ProblemNotice, Screen, Section, SkeletonList, Text } from '../ui/index.ts';

interface GrantCardProps {
  chain: Chain;
  sentence: Sentence;
  expired?: boolean;
  /** The message that takes it back. */
  revoke?: p.Any;
  action?: string;
}

function GrantCard({ chain, sentence, expired, revoke, action }: GrantCardProps): JSX.Element {
  const start = useAction((message: p.Any) =>
    startTransaction({ chainId: chain.id, title: 'Revoke', messages: [message] }),
  );
  const names = useValidatorNames(chain.id, [sentence]);
  return (
    <Card>
      <SentenceView sentence={sentence} cast={{ chain, names }} />
      <ProblemNotice problem={start.problem} />
      {revoke && (
        <Inline>
          <Button small kind="danger" busy={start.busy} onClick={() => start.run(revoke)}>
            {action}
          </Button>
          {expired && <Badge>Expired</Badge>}
        </Inline>
      )}
    </Card>
  );
}

interface GrantListProps<T> {
  title: string;
  view: LiveView<{ items: T[]; complete: boolean }>;
  none: string;
  incomplete: string;
  children: (item: T) => ComponentChildren;
}

function GrantList<T>({ title, view, none, incomplete, children }: GrantListProps<T>): JSX.Element {
  const { value, problem } = view;
  return (
    <Section title={title} aside={<ProofLine view={view} />}>
      <ViewNotice view={view} />
      {!value && !problem && <SkeletonList rows={1} />}
      {value?.items.map(children)}
      {value && (value.items.length === 0 || !value.complete) && (
        <Card>
          <Text muted>{value.complete ? none : incomplete}</Text>
        </Card>
      )}
    </Section>
  );
}

const termsOf = (allowance: p.Any | undefined): Sentence =>
  describeAllowance(allowance) ?? say`on terms that Sextant cannot read`;
const CUT_SHORT = 'There are more than Sextant lists at once.';

/** To lower an allowance by all of it removes it, however much the spender takes meanwhile. */
function TokenAllowances({ chain, owner }: { chain: Chain; owner: string }): JSX.Element {
  const view = useView('tokens.allowances', { chainId: chain.id, address: owner });
  return (
    <GrantList
      title="Token allowances"
      view={view}
      none="Nobody can spend the tokens that you added."
      incomplete="This list may be incomplete: a token’s allowances are too many, or cannot be proven."
    >
      {({ contract, denom, spender, amount, endHeight, endTime }) => (
        <GrantCard
          key={contract + spender}
          chain={chain}
          sentence={say`${address(spender)} can spend ${coin({ denom, amount })}, ${endHeight === undefined ? until(endTime) : say`until block ${endHeight}`}`}
          expired={
            (endTime ?? now.peek()) < now.peek() || (endHeight !== undefined && endHeight <= (view.basis?.height ?? 0n))
          }
          revoke={contractCall(owner, contract, { decrease_allowance: { spender, amount: `${amount}` } })}
          action="Revoke allowance"
        />
      )}
    </GrantList>
  );
}

function Grants({ chain }: { chain: Chain }): JSX.Element {
  const account = useAccountOn(chain.id);
  const subject = account.data ? { chainId: chain.id, address: account.data.address } : null;
  const given = useView('grants.given', subject);
  const paying = useView('grants.allowancesGiven', subject, { everyMs: 60_000 });
  const paid = useView('grants.allowancesReceived', subject);
  if (account.problem) return <ProblemNotice problem={account.problem} tone="neutral" />;
  return (
    <>
      <GrantList
        title="Who can act for you"
        view={given}
        none="Nobody. Only your own key can sign for this account."
        incomplete={CUT_SHORT}
      >
        {({ granter, grantee, msgTypeUrl, authorization, expiration }) => (
          <GrantCard
            key={grantee + msgTypeUrl}
            chain={chain}
            sentence={say`${address(grantee)} can ${describeAuthorization(authorization) ?? say`sign ${text(msgTypeUrl)} on terms that Sextant cannot read`}, ${until(expiration)}`}
            expired={expiration !== undefined && expiration < now.peek()}
            revoke={p.pack(MsgRevoke, { granter, grantee, msgTypeUrl })}
            action="Revoke permission"
          />
        )}
      </GrantList>
      {subject && chain.assets.some(({ denom }) => contractOf(denom)) && (
        <TokenAllowances chain={chain} owner={subject.address} />
      )}
      <GrantList
        title="Whose fees you pay"
        view={paying}
        none="Nobody’s."
        incomplete="This list may be incomplete: on this chain only a node can say where to look."
      >
        {({ granter, grantee, allowance }) => (
          <GrantCard
            key={grantee}
            chain={chain}
            sentence={say`${address(grantee)} can charge fees to you, ${termsOf(allowance)}`}
            revoke={p.pack(MsgRevokeAllowance, { granter, grantee })}
            action="Stop paying"
          />
        )}
      </GrantList>
      <GrantList title="Who pays your fees" view={paid} none="Nobody has offered to." incomplete={CUT_SHORT}>
        {({ granter, allowance }) => (
          <GrantCard
            key={granter}
            chain={chain}
            sentence={say`${address(granter)} pays your fees, ${termsOf(allowance)}`}
          />
        )}
      </GrantList>
    </>
  );
}

export function GrantsScreen(): JSX.Element {
  return (
    <Screen title="Permissions" back actions={<ChainSwitcher />}>
      <WithCurrentChain>{(chain) => <Grants key={chain.id} chain={chain} />}</WithCurrentChain>
    </Screen>
  );
}
