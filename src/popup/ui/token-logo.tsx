import { CircleHelp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLate } from '../late.ts';
import { Avatar } from './graphics.tsx';

const loadLogos = (): Promise<typeof import('./logos.ts')> => import('./logos.ts');

interface TokenLogoProps {
  /** `key` is its `tokenKey`. A logo goes by that alone, since anyone can take a symbol. */
  token: { key: string; symbol: string; listed: boolean };
  size?: number;
}

/** A bundled logo, or else the symbol's first letter. */
export function TokenLogo({ token, size = 34 }: TokenLogoProps): JSX.Element {
  const module = useLate(loadLogos);
  if (!token.listed) return <Avatar icon={CircleHelp} size={size} />;
  const style = { '--size': `${size}px` };
  if (!module) return <span class="avatar tone-neutral" style={style} />;
  const svg = module.LOGOS.get(token.key);
  if (!svg) return <Avatar name={token.symbol} size={size} />;
  return <img class="avatar logo" alt="" style={style} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />;
}
