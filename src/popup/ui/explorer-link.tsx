import { ExternalLink } from 'lucide-preact';
import type { JSX } from 'preact';
import { type Chain, explorerLink } from '../../core/chains/index.ts';

type ExplorerProps = { chain: Chain; compact?: boolean } & ({ tx: string } | { account: string });

/** Draws nothing for a chain with no explorer. It contacts nobody until it is clicked, and names no referrer then. */
export function ExplorerLink({ chain, compact, ...subject }: ExplorerProps): JSX.Element | null {
  const link =
    'tx' in subject ? explorerLink(chain, 'tx', subject.tx) : explorerLink(chain, 'account', subject.account);
  if (!link) return null;
  const label = `View on ${link.host}`;
  return (
    <a
      class={compact ? 'icon-button' : 'button quiet small explorer-link'}
      href={link.url}
      target="_blank"
      rel="noreferrer"
      aria-label={compact ? label : undefined}
      title={compact ? label : undefined}
    >
      <ExternalLink size={compact ? 19 : 15} />
      {!compact && label}
    </a>
  );
}
