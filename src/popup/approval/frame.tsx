import type { ComponentChildren, JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import type { Edits } from '../../core/tx/review/index.ts';
import { call } from '../client.ts';
import { type Action, useAction } from '../hooks.ts';
import { ArmedButton } from '../review/index.ts';
import { Button, Inline, ProblemNotice, Screen } from '../ui/index.ts';

export type Waiting = NonNullable<Result<'approvals.next'>>;
type Request = Waiting['request'];

export interface RequestProps<Kind extends Request['kind']> {
  id: string;
  request: Extract<Request, { kind: Kind }>;
}

export const useApprove = (id: string): Action<[edits?: Edits]> =>
  useAction((edits?: Edits) => call('approvals.approve', { id, edits }));

export function RejectButton({ id }: { id: string }): JSX.Element {
  const reject = useAction(() => call('approvals.reject', { id }));
  return (
    <Button kind="secondary" busy={reject.busy} onClick={() => reject.run()}>
      Reject
    </Button>
  );
}

/** A screen under the site's name, which stands in place of its title. */
export function RequestScreen(props: {
  title: string;
  footer: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return <Screen {...props} header={<span />} />;
}

interface QuestionProps {
  id: string;
  title: string;
  /** What the button that agrees says. */
  action: string;
  /** False while some of what is agreed to is not yet on the screen. */
  ready?: boolean;
  children: ComponentChildren;
}

/** A request that is answered with yes or no. */
export function Question({ id, title, action, ready = true, children }: QuestionProps): JSX.Element {
  const approve = useApprove(id);
  const footer = (
    <>
      <ProblemNotice problem={approve.problem} />
      <Inline fit="even">
        <RejectButton id={id} />
        <ArmedButton identity={`${id} ${ready}`} disabled={!ready} busy={approve.busy} onClick={() => approve.run()}>
          {action}
        </ArmedButton>
      </Inline>
    </>
  );
  return (
    <RequestScreen title={title} footer={footer}>
      {children}
    </RequestScreen>
  );
}
