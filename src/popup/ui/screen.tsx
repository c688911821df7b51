import { ArrowLeft, type LucideIcon, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { revealInvisible } from '../../core/text.ts';
import { goBack, lastTab, navigate } from '../router.ts';
import { Body, type BodyProps } from './body.tsx';
import { IconButton } from './buttons.tsx';
import { Toasts } from './feedback.tsx';

/** Moving the focus is what tells a screen reader that the screen has changed. */
function focusStart(within: Element | null): void {
  const find = (selector: string): HTMLElement | null | undefined => within?.querySelector(selector);
  (find('[data-autofocus]') ?? find('h1, h2'))?.focus();
}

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
  useLayoutEffect(() => focusStart(main.current), [title]);
  return (
    <main class="screen" ref={main}>
      <header class="screen-header">
        {back && <IconButton icon={ArrowLeft} label="Back" onClick={back === true ? goBack : back} />}
        <h1 class={header ? 'visually-hidden' : 'screen-title'} tabIndex={-1}>
          {revealInvisible(title)}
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
    return () => opener?.focus();
  }, []);
  useEffect(() => focusStart(dialog.current), [title]);
  return (
    <dialog class="sheet" ref={dialog} closedby="any" aria-labelledby={titleId} onClose={onClose}>
      <div class="screen-header">
        <h2 class="screen-title" id={titleId} tabIndex={-1}>
          {revealInvisible(title)}
        </h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      <Body {...body} />
      {/* The page's own would lie under the sheet, unseen and unheard. */}
      <Toasts />
    </dialog>
  );
}

interface TabBarProps {
  tabs: { path: string; label: string; icon: LucideIcon }[];
  current: string;
}

export function TabBar({ tabs, current }: TabBarProps): JSX.Element {
  lastTab.path = current;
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
