import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { framesOf, type Ur } from '../../core/devices/keystone/ur.ts';
import { QrCode } from '../ui/index.ts';
import './devices.css';

const FRAME_MS = 200;
const CALM_FRAME_MS = 600;

/** A message as a QR code, which moves if one code cannot hold it. */
export function MovingCode({ ur, label }: { ur: Ur; label: string }): JSX.Element {
  const { count, frame } = useMemo(() => framesOf(ur), [ur]);
  const [number, setNumber] = useState(1);
  useEffect(() => {
    if (count === 1) return;
    const pause = matchMedia('(prefers-reduced-motion: reduce)').matches ? CALM_FRAME_MS : FRAME_MS;
    const timer = setInterval(() => setNumber((shown) => shown + 1), pause);
    return () => clearInterval(timer);
  }, [count]);
  return (
    <div class="moving-code">
      <QrCode text={frame(number)} label={label} />
    </div>
  );
}
