import type { JSX } from 'preact';

const DEGREES = Array.from({ length: 61 }, (_, step) => step - 30);
/** Spread by the golden angle, which looks like chance and is the same at every start. */
const STARS = Array.from({ length: 46 }, (_, n) => ({
  x: 210 + 42 * Math.sqrt(n + 4) * Math.cos(n * 2.39996) + 17 * Math.sin(n * n),
  y: 170 + 34 * Math.sqrt(n + 4) * Math.sin(n * 2.39996) + 13 * Math.cos(n * n),
  size: 0.6 + ((n * 7) % 5) / 5,
}));

/** A sextant under the stars. Its arm moves along the scale as `progress` goes from 0 to 1. */
export function Sky({ progress }: { progress: number }): JSX.Element {
  return (
    <svg class="sky" viewBox="0 0 420 400" aria-hidden="true">
      {STARS.map(({ x, y, size }) => (
        <circle key={x} class="sky-star" cx={x} cy={y} r={size} opacity={size / 2.2} />
      ))}
      <path class="sky-star" d="M352 44l3.2 11.8L367 59l-11.8 3.2L352 74l-3.2-11.8L337 59l11.8-3.2z" />
      <g transform="translate(210 96)">
        <path class="sky-sight" d="M16-4.2 122-31.8" />
        <path class="sky-limb" d="M-108 187.1a216 216 0 0 0 216 0l17 29.4a250 250 0 0 1-250 0z" />
        <path d="M-108 187.1 0 0l108 187.1M-60 103.9a120 120 0 0 0 120 0M0 120v96" />
        {DEGREES.map((degree) => (
          <path key={degree} class="sky-tick" d={`M0 250v-${degree % 5 ? 8 : 17}`} transform={`rotate(${degree})`} />
        ))}
        <g class="sky-arm" style={{ rotate: `${21 - 42 * progress}deg` }}>
          <path d="M0 0v222" />
          <rect x="-11" y="222" width="22" height="40" rx="6" />
        </g>
        <circle class="sky-pivot" r="13" />
        <circle class="sky-star" r="3.5" />
      </g>
    </svg>
  );
}
