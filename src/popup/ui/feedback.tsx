import { signal } from '@preact/signals';
import { Check, CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Problem } from '../../core/fault.ts';
import { revealInvisible } from '../../core/text.ts';
import { navigate, place } from '../router.ts';
import { Avatar } from './graphics.tsx';
import { Inline, List, Row, Stack } from './layout.tsx';
import type { Tone } from './style.ts';
import { Text } from './text.tsx';

const NOTICE_ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

interface NoticeProps {
  tone?: Tone;
  title?: ComponentChildren;
  children?: ComponentChildren;
  /** Small buttons, or a checkbox. */
  actions?: ComponentChildren;
}

export function Notice({ tone = 'neutral', title, children, actions }: NoticeProps): JSX.Element {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div class={`notice tone-${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon size={17} />
      <Stack gap={2}>
        <Stack gap={0}>
          {title && <strong class="notice-title">{title}</strong>}
          {children && <div>{children}</div>}
        </Stack>
        {actions && <Inline fit="wrap">{actions}</Inline>}
      </Stack>
    </div>
  );
}

/** Renders nothing while there is no problem. Its children follow the problem's own words. */
export function ProblemNotice({
  problem,
  tone = 'danger',
  children,
  ...notice
}: NoticeProps & { problem: Problem | undefined }): JSX.Element | null {
  if (!problem) return null;
  // Any screen can meet a damaged record, and trying again never helps.
  const repair = problem.code === 'storage-damaged' && place.value.path !== '/saved-data' && (
    <button type="button" class="button secondary small" onClick={() => navigate('/saved-data')}>
      Repair
    </button>
  );
  return (
    <Notice tone={tone} {...notice} actions={repair || notice.actions}>
      {revealInvisible(problem.message)}
      {problem.node && <div>Node: {revealInvisible(problem.node)}</div>}
      {children}
    </Notice>
  );
}

export function Badge({
  tone = 'neutral',
  icon: Icon,
  children,
}: {
  tone?: Tone;
  icon?: LucideIcon;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <span class={`badge tone-${tone}`}>
      {Icon && <Icon size={12} />}
      {children}
    </span>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  tone?: Tone;
  title: string;
  text?: ComponentChildren;
  /** The next step. */
  children?: ComponentChildren;
}

/** One centred message: nothing here yet, done, or stopped. */
export function Empty({ icon, tone = 'accent', title, text, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty stack center gap-3">
      <Avatar icon={icon} tone={tone} size={56} />
      <Stack gap={1}>
        <h2 class="empty-title">{revealInvisible(title)}</h2>
        {text && <Text muted>{text}</Text>}
      </Stack>
      {children}
    </div>
  );
}

export const Spinner = ({ size = 16 }: { size?: number }): JSX.Element => <LoaderCircle class="spinner" size={size} />;

/** Holds the place of something unknown, which must never be drawn as a zero. */
export function Skeleton({ width = 80, height = 14 }: { width?: number; height?: number }): JSX.Element {
  return <span class="skeleton" style={{ width: `${width}px`, height: `${height}px` }} />;
}

export function SkeletonList({ rows = 2 }: { rows?: number }): JSX.Element {
  return (
    <div role="status">
      <span class="visually-hidden">Loading</span>
      <List>
        {Array.from({ length: rows }, (_, row) => (
          <Row
            key={row}
            lead={<Skeleton width={34} height={34} />}
            title={<Skeleton />}
            value={<Skeleton width={56} />}
          />
        ))}
      </List>
    </div>
  );
}

/** Stands for what has not come yet: why it will not, or else a skeleton. */
export function Loading({ problem, rows }: { problem: Problem | undefined; rows?: number }): JSX.Element {
  return problem ? <ProblemNotice problem={problem} /> : <SkeletonList rows={rows} />;
}

export interface Step {
  state: 'done' | 'active' | 'waiting' | 'failed';
  title: string;
  detail?: ComponentChildren;
}

const STEP_LOOKS: Record<Step['state'], { tone: Tone; spoken: string; mark?: () => JSX.Element }> = {
  done: { tone: 'good', spoken: 'Done', mark: () => <Check size={14} strokeWidth={3} /> },
  active: { tone: 'accent', spoken: 'Under way', mark: () => <Spinner size={14} /> },
  waiting: { tone: 'neutral', spoken: 'Not yet' },
  failed: { tone: 'danger', spoken: 'Failed', mark: () => <X size={14} strokeWidth={3} /> },
};

/** The progress of something that takes several blocks. */
export function Steps({ steps }: { steps: Step[] }): JSX.Element {
  return (
    <ol aria-live="polite">
      {steps.map(({ state, title, detail }) => (
        <li key={title} class="step">
          <span class={`step-mark tone-${STEP_LOOKS[state].tone}`} role="img" aria-label={STEP_LOOKS[state].spoken}>
            {STEP_LOOKS[state].mark?.()}
          </span>
          <Stack gap={0}>
            {state === 'waiting' ? <Text muted>{title}</Text> : <strong>{revealInvisible(title)}</strong>}
            {detail && (
              <Text muted small>
                {detail}
              </Text>
            )}
          </Stack>
        </li>
      ))}
    </ol>
  );
}

const TOAST_MS = 2200;
const toastText = signal('');
let toastTimer: ReturnType<typeof setTimeout> | undefined;

/** Confirms something small. A failure needs a `Notice`, which stays. */
export function toast(text: string): void {
  toastText.value = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => {
    toastText.value = '';
  }, TOAST_MS);
}

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="status">
      {toastText.value && <span class="toast">{toastText.value}</span>}
    </div>
  );
}
