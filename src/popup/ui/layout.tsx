import { Check, ChevronRight } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { classes } from './style.ts';

interface Children {
  children: ComponentChildren;
}
/** 4, 8, 12, 16 and 24 pixels. */
type Gap = 0 | 1 | 2 | 3 | 4 | 5;

export function Stack({ gap = 3, center, children }: Children & { gap?: Gap; center?: boolean }): JSX.Element {
  return <div class={classes('stack', `gap-${gap}`, center && 'center')}>{children}</div>;
}

/** `spread` pushes the children apart; `even` gives them one width; `first` gives the first all the spare room. */
export function Inline({
  gap = 2,
  fit,
  children,
}: Children & { gap?: Gap; fit?: 'spread' | 'even' | 'first' | 'wrap' }): JSX.Element {
  return <div class={classes('inline', `gap-${gap}`, fit)}>{children}</div>;
}

export const Card = ({ children }: Children): JSX.Element => <div class="card">{children}</div>;

/** The one dark card at the top of a tab, for its main figure. */
export const Hero = ({ children }: Children): JSX.Element => <div class="hero">{children}</div>;

export function Section({
  title,
  aside,
  children,
}: Children & { title: ComponentChildren; aside?: ComponentChildren }): JSX.Element {
  return (
    <section class="stack gap-2">
      <div class="inline spread gap-2">
        <h2 class="section-title">{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export const List = ({ children }: Children): JSX.Element => <ul class="list">{children}</ul>;

interface RowProps {
  /** An `Avatar`, as a rule. */
  lead?: ComponentChildren;
  title: ComponentChildren;
  detail?: ComponentChildren;
  value?: ComponentChildren;
  valueDetail?: ComponentChildren;
  onClick?: () => void;
  /** In a list to choose from, whether this is the one in use. */
  chosen?: boolean;
  /** A control of its own at the end, such as a switch. */
  action?: ComponentChildren;
}

/** One line of a `List`. */
export function Row({ lead, title, detail, value, valueDetail, onClick, chosen, action }: RowProps): JSX.Element {
  const content = (
    <>
      {lead}
      <span class="row-body">
        <span class="row-text">
          <span class="row-title">{title}</span>
          {detail && <span class="row-detail">{detail}</span>}
        </span>
        {value && (
          <span class="row-value">
            {value}
            {valueDetail && <span class="row-detail">{valueDetail}</span>}
          </span>
        )}
      </span>
      {chosen !== undefined && <Check class="row-check" size={18} />}
      {onClick && !value && !action && chosen === undefined && <ChevronRight class="row-chevron" size={18} />}
    </>
  );
  return (
    <li class="row">
      {onClick ? (
        <button type="button" class="row-main" aria-current={chosen || undefined} onClick={onClick}>
          {content}
        </button>
      ) : (
        <div class="row-main">{content}</div>
      )}
      {action && <div class="row-action">{action}</div>}
    </li>
  );
}

export const Facts = ({ children }: Children): JSX.Element => <dl class="facts">{children}</dl>;

/** One line of `Facts`. `wide` puts a long value, such as an address, under its label. */
export function Fact({ label, wide, children }: Children & { label: ComponentChildren; wide?: boolean }): JSX.Element {
  return (
    <div class={classes('fact', wide && 'wide')}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

/** Folded away, and not rendered, until it is opened: by the user, or by `startOpen` coming true. */
export function Disclosure({
  title,
  startOpen = false,
  children,
}: Children & { title: ComponentChildren; startOpen?: boolean }): JSX.Element {
  const [open, setOpen] = useState(startOpen);
  useLayoutEffect(() => setOpen((now) => now || startOpen), [startOpen]);
  return (
    <details class="disclosure" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <ChevronRight size={16} />
        {title}
      </summary>
      {open && <Stack>{children}</Stack>}
    </details>
  );
}
