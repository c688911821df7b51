import type { JSX } from 'preact';
import type { TreeRow } from '../../core/tx/messages/entry.ts';
import { Disclosure, Foreign, shorten, Text } from '../ui/index.ts';
import { type Cast, SentenceView } from './sentence.tsx';

const MAX_OPEN_ROWS = 30;
const MAX_ROWS = 500;
/** Deeper rows stand no further in, so that an address still has room. */
const MAX_INDENT = 6;

/** The JSON of a call or a memo, with its addresses labelled. It is folded away where the words above say it all. */
export function TreeView({ rows, isRead, cast }: { rows: TreeRow[]; isRead: boolean; cast: Cast }): JSX.Element {
  const tree = (
    <ul class="tree">
      {rows.slice(0, MAX_ROWS).map(({ depth, key, value }, at) => (
        <li key={at} style={{ marginLeft: `${Math.min(depth, MAX_INDENT) * 8}px` }}>
          <Text muted>
            <Foreign text={shorten(key, 60, 10)} />
          </Text>
          {value.length > 0 && <SentenceView sentence={value} cast={cast} />}
        </li>
      ))}
      {rows.length > MAX_ROWS && <li>{rows.length - MAX_ROWS} more lines are under Raw data.</li>}
    </ul>
  );
  return isRead || rows.length > MAX_OPEN_ROWS ? (
    <Disclosure title="The instructions in full">{tree}</Disclosure>
  ) : (
    tree
  );
}
