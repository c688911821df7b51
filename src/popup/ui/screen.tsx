import { ArrowLeft, type LucideIcon, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { goBack, navigate } from '../router.ts';
import { IconButton } from './buttons.tsx';

interface BodyProps {
  children: ComponentChildren;
  /** The action buttons. They stay in view while the content scrolls. */
  footer?: ComponentChildren;
  /** Makes it a form, which Enter and a submit button send. */
  onSubmit?: () => void;
}

function Body({ children, footer, onSubmit }: BodyProps): JSX.Element {
  const content = (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div class="screen-body" tabIndex={0}>
        {children}
      </div>
      {footer && <div class="screen-footer">{footer}</div>}
    </>
  );
  if (!onSubmit) return content;
  const submit = (event: Event): void => {
    event.preventDefault();
    // A sheet's form may stand inside a screen's.
    event.stopPropagation();
    onSubmit();
  };
  return (
    <form class="screen-form" noValidate autocomplete="off" onSubmit={submit}>
      {content}
    </form>
  );
}

const autofocused = (within: Element | null): HTMLElement | null | undefined =>
  within?.querySelector('[data-autofocus]');

interface ScreenProps extends BodyProps {
  title: string;
  /** Shows a back button: `true` leads to the screen before. */
  back?: boolean | (() => void);
  /** Stands in the title's place, which is then only read aloud. */
  header?: ComponentChildren;
  actions?: ComponentChildren;
}

export function Screen({ title, back, header, actions, ...body }: ScreenProps): JSX.Element {
  const main = useRef<HTMLElement>(null);
  // Moving the focus is what tells a screen reader that the screen has changed.
  useLayoutEffect(() => (autofocused(main.current) ?? main.current?.querySelector('h1'))?.focus(), [title]);
  return (
    <main class="screen" ref={main}>
      <header class="screen-header">
        {back && <IconButton icon={ArrowLeft} label="Back" onClick={back === true ? goBack : back} />}
        <h1 class={header ? 'visually-hidden' : 'screen-title'} tabIndex={-1}>
          {title}
        </h1>
        {header}
        {actions}
      </header>
      <Body {...body} />
    </main>
  );
}

/** A panel over the screen, open for as long as it is rendered. Escape and a click outside close it. */
export function Sheet({ title, onClose, ...body }: BodyProps & { title: string; onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    autofocused(dialog.current)?.focus();
    return () => opener?.focus();
  }, []);
  return (
    <dialog class="sheet" ref={dialog} closedby="any" aria-labelledby={titleId} onClose={onClose}>
      <div class="screen-header">
        <h2 class="screen-title" id={titleId}>
          {title}
        </h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      <Body {...body} />
    </dialog>
  );
}

interface TabBarProps {
  tabs: { path: string; label: string; icon: LucideIcon }[];
  current: string;
}

export function TabBar({ tabs, current }: TabBarProps): JSX.Element {
  return (
    <nav class="tab-bar" aria-label="Sections">
      {tabs.map(({ path, label, icon: Icon }) => (
        <button
          key={path}
          type="button"
          class="tab"
          aria-current={path === current ? 'page' : undefined}
          onClick={() => navigate(path, {}, { replace: true })}
        >
          <Icon size={19} />
          {label}
        </button>
      ))}
    </nav>
  );
}
