import type { LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import logo from '../../../assets/logo.svg';
import type { Tone } from './style.ts';

export const Logo = ({ size = 56 }: { size?: number }): JSX.Element => (
  <img src={logo} alt="" width={size} height={size} />
);

/** The step is the golden angle, which keeps “Account 1” and “Account 2” far apart. */
const hueOf = (seed: string): number =>
  [...seed].reduce((hue, letter) => (hue * 47 + letter.charCodeAt(0) * 137) % 360, 0);

type AvatarProps = { size?: number } & (
  | { icon: LucideIcon; tone?: Tone }
  | { name: string; seed?: string; numbered?: boolean }
);

/** An icon, or a name's first letter on a colour of its own. With `numbered`, “Account 2” shows its number. No image is ever fetched. */
export function Avatar({ size = 34, ...props }: AvatarProps): JSX.Element {
  const style = { '--size': `${size}px` };
  if ('icon' in props) {
    return (
      <span class={`avatar tone-${props.tone ?? 'neutral'}`} style={style}>
        <props.icon size={Math.round(size / 2)} />
      </span>
    );
  }
  // The first pattern spares Home's first frame the compiling of the second.
  const letter = (/^[a-z\d]/i.exec(props.name) ?? /[\p{L}\p{N}]/u.exec(props.name))?.[0].toUpperCase() ?? '?';
  return (
    <span
      class="avatar hued"
      aria-hidden="true"
      data-letter={(props.numbered && /\d{1,2}$/.exec(props.name)?.[0]) || letter}
      style={{ ...style, '--hue': hueOf(props.seed ?? props.name) }}
    />
  );
}

/** A bar beside a figure that says the same in words. */
export function Meter({ part, whole, tone = 'accent' }: { part: bigint; whole: bigint; tone?: Tone }): JSX.Element {
  return (
    <div class={`meter tone-${tone}`} aria-hidden="true">
      <div class="meter-fill" style={{ width: `${whole > 0n ? (part * 100n) / whole : 0n}%` }} />
    </div>
  );
}
