import type { JSX } from 'preact';
import { Code, Disclosure } from '../ui/index.ts';

/** A node's own text for a failure, folded away. */
export function NodeWords({ log }: { log: string | undefined }): JSX.Element | null {
  return log ? (
    <Disclosure title="The node’s own words">
      <Code text={log} />
    </Disclosure>
  ) : null;
}
