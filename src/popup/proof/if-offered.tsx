import { CircleOff } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { profileOf } from '../../core/profiles/index.ts';
import { Empty } from '../ui/index.ts';

interface IfOfferedProps {
  chain: Chain;
  what: 'staking' | 'voting';
  children: ComponentChildren;
}

/** Where the chain has no such thing, or none that Sextant can read, it says so and no node is asked. */
export function IfOffered({ chain, what, children }: IfOfferedProps): ComponentChildren {
  const { lacks, caveat = `${chain.name} has no ${what} for its users.` } = profileOf(chain.id);
  if (!lacks?.includes(what)) return children;
  return <Empty icon={CircleOff} tone="neutral" title={`No ${what} here`} text={caveat} />;
}
