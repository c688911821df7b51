import type { JSX } from 'preact';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import { trustPathFor } from '../trust/paths.ts';
import { Button, Disclosure, Foreign, Notice, ProblemNotice, RetryButton } from '../ui/index.ts';
import { type Book, keyOf } from './book.ts';

function Trouble({ book }: { book: Book }): JSX.Element {
  const { chainId, problem, whose, count } = book;
  const retry = useAction(() => call('activity.read', { ...keyOf(book), force: true, everyNode: !problem }));
  const explanation = problem && trustPathFor(problem);
  const go = (
    <Button small kind="secondary" onClick={() => navigate(explanation ?? '/chains/nodes', { chainId })}>
      {explanation ? 'See what to do' : 'Nodes'}
    </Button>
  );
  const actions = (
    <>
      {!explanation && <RetryButton busy={retry.busy} onClick={() => retry.run()} />}
      {go}
    </>
  );
  const state = !problem ? 'is incomplete' : count > 0 ? 'could not be updated' : 'could not be read';
  const title = <Foreign text={`The history ${whose && `for ${whose} `}${state}`} />;
  if (problem) return <ProblemNotice tone="warning" title={title} problem={problem} actions={actions} />;
  return (
    <Notice tone="warning" title={title} actions={actions}>
      The node <Foreign text={book.owed ?? ''} /> has more of it, but stopped answering.
    </Notice>
  );
}

/** Why some of the list is old or missing. Several chains' troubles are folded, so that they do not bury the list. */
export function Troubles({ books }: { books: Book[] }): JSX.Element {
  const troubled = books.filter(({ problem, owed }) => problem || owed);
  const notices = troubled.map((book) => <Trouble key={`${book.chainId} ${book.address}`} book={book} />);
  const chains = [...new Set(troubled.map(({ chain }) => chain.name))];
  return (
    <>
      {troubled.length > 1 ? (
        <Disclosure
          title={
            <Foreign text={`Not up to date: ${chains.length > 3 ? `${chains.length} chains` : chains.join(', ')}`} />
          }
        >
          {notices}
        </Disclosure>
      ) : (
        notices
      )}
      <ProblemNotice
        tone="warning"
        title="This history is not being saved"
        problem={books.find(({ unsaved }) => unsaved)?.unsaved}
      />
    </>
  );
}
