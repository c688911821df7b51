import { ExternalLink } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { urReader } from '../../core/devices/keystone/ur.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import { useAction } from '../hooks.ts';
import { Button, Meter, ProblemNotice, RetryButton, Stack, Text } from '../ui/index.ts';
import { codesInView } from './camera.ts';
import { reopenInTab } from './ledger.tsx';
import { useIsTab } from './use-is-tab.ts';
import './devices.css';

interface ScannerProps {
  /** The type of UR that is wanted, and what to say of any other code. */
  type: string;
  otherKind: string;
  /** If it throws, the reason is shown and the scan goes on. */
  onRead: (cbor: Uint8Array) => unknown;
  toTab?: () => void;
}

/** Reads one message by camera, whether it is a single code or a moving one. */
export function Scanner({ type, otherKind, onRead, toTab = reopenInTab }: ScannerProps): JSX.Element {
  const video = useRef<HTMLVideoElement>(null);
  const isTab = useIsTab();
  const [gone] = useState(() => new AbortController());
  const [percent, setPercent] = useState(0);
  const [refused, setRefused] = useState<Problem>();
  const scan = useAction(async () => {
    const read = urReader(type, otherKind);
    let last = '';
    for await (const text of codesInView(video.current as HTMLVideoElement, gone.signal)) {
      if (text === last) continue;
      last = text;
      try {
        const { progress, cbor } = read(text);
        setPercent(Math.floor(progress * 100));
        if (cbor) return await onRead(cbor);
      } catch (error) {
        setPercent(0);
        setRefused(problemOf(error));
      }
    }
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: once, for as long as it is shown
  useEffect(() => {
    scan.run();
    return () => gone.abort();
  }, []);

  const actions = (
    <>
      <RetryButton onClick={() => scan.run()} />
      {!isTab && (
        <Button small kind="secondary" icon={ExternalLink} onClick={() => toTab()}>
          Scan in a tab
        </Button>
      )}
    </>
  );
  return (
    <Stack>
      <ProblemNotice problem={scan.problem} title="No camera" tone="warning" actions={actions} />
      <ProblemNotice problem={refused} tone="warning" />
      <div class="viewfinder" hidden={!!scan.problem}>
        <video ref={video} autoplay muted playsInline aria-hidden="true" tabIndex={-1} />
        <Meter part={BigInt(percent)} whole={100n} />
        <div role="status">
          <Text muted small>
            {percent ? `${percent}% read. Hold it still.` : 'Looking for a code. The picture stays on this computer.'}
          </Text>
        </div>
      </div>
    </Stack>
  );
}
