import type { JSX } from 'preact';
import { navigate } from '../router.ts';
import { trustPathFor } from '../trust/paths.ts';
import { Button, Notice, ProblemNotice, RetryButton } from '../ui/index.ts';
import type { LiveView } from './use-view.ts';

/** Why there is no new reading, with the way out. Renders nothing while all is well. */
export function ViewNotice({ view }: { view: LiveView }): JSX.Element | null {
  const { chainId, problem, basis } = view;
  if (!problem) return null;
  const explanation = trustPathFor(problem);
  if (explanation) {
    const explain = (
      <Button small kind="secondary" onClick={() => navigate(explanation, { chainId })}>
        See what to do
      </Button>
    );
    if (problem.code !== 'stale-header' || !basis) return <ProblemNotice problem={problem} actions={explain} />;
    return (
      <Notice tone="warning" title="These are the last figures that can be proven" actions={explain}>
        No node has a recent block. The chain may have paused, as for an upgrade, or this computer’s clock may be fast.
      </Notice>
    );
  }
  return (
    <ProblemNotice
      problem={problem}
      title={basis ? 'These figures could not be updated' : 'Nothing could be proven'}
      actions={
        <>
          <RetryButton busy={view.loading} onClick={view.refresh} />
          <Button small kind="secondary" onClick={() => navigate('/chains/nodes', { chainId })}>
            Nodes
          </Button>
        </>
      }
    >
      {problem.node && <div>A node is a server that Sextant asks. Your tokens are not affected.</div>}
    </ProblemNotice>
  );
}
