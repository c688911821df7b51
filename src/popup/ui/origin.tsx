import type { JSX } from 'preact';

/**
 * A site's or a node's name as the browser gives it, which writes foreign letters as punycode. It is never cut short on the right,
 * where the part that cannot be faked is.
 */
export function Origin({ origin }: { origin: string }): JSX.Element {
  const name = origin.replace(/^https:\/\//, '');
  return (
    <span class="origin" title={origin} translate={false}>
      <bdi dir="ltr">{name}</bdi>
    </span>
  );
}
