import { Copy, ExternalLink, FolderOpen, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { inToolbarPopup, openInTab, place } from '../router.ts';
import { Spinner, toast } from './feedback.tsx';
import { classes } from './style.ts';

interface ButtonProps {
  children: ComponentChildren;
  /** One primary button a screen. */
  kind?: 'primary' | 'secondary' | 'quiet' | 'danger';
  small?: boolean;
  icon?: LucideIcon;
  /** Sends the form of its `Screen` or `Sheet`. */
  submit?: boolean;
  busy?: boolean;
  disabled?: boolean;
  onClick?: (event: MouseEvent) => void;
}

export function Button({
  children,
  kind = 'primary',
  small,
  icon: Icon,
  submit,
  busy,
  disabled,
  onClick,
}: ButtonProps): JSX.Element {
  return (
    <button
      type={submit ? 'submit' : 'button'}
      class={classes('button', kind, small && 'small')}
      disabled={disabled}
      // Not disabled while busy, since that would drop the keyboard's place.
      aria-disabled={busy || undefined}
      onClick={(event) => (busy ? event.preventDefault() : onClick?.(event))}
    >
      {busy ? <Spinner /> : Icon && <Icon size={small ? 15 : 18} />}
      {children}
    </button>
  );
}

/** For the `actions` of a notice that says why something could not be read. */
export function RetryButton(props: Pick<ButtonProps, 'busy' | 'onClick'>): JSX.Element {
  return (
    <Button small kind="secondary" {...props}>
      Try again
    </Button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  onClick,
}: {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
}): JSX.Element {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} onClick={() => onClick()}>
      <Icon size={19} />
    </button>
  );
}

/** `what` is a noun with a capital, such as "Address". */
export function copyText(text: string, what: string): Promise<void> {
  return navigator.clipboard.writeText(text).then(
    () => toast(`${what} copied`),
    () => toast('The browser would not copy it'),
  );
}

export function CopyButton({ text, what }: { text: string; what: string }): JSX.Element {
  return <IconButton icon={Copy} label={`Copy ${what.toLowerCase()}`} onClick={() => copyText(text, what)} />;
}

/** A file picker closes the toolbar's popup, so there it opens the same screen in a tab instead. */
export function FileButton({
  children,
  accept,
  onFile,
}: {
  children: string;
  accept?: string;
  onFile: (file: File) => void;
}): JSX.Element {
  if (inToolbarPopup) {
    return (
      <Button kind="secondary" icon={ExternalLink} onClick={() => openInTab(place.value.path, place.value.params)}>
        {children} in a tab
      </Button>
    );
  }
  const pick = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const file = input.files?.[0];
    if (file) onFile(file);
    // So that the same file, once mended, can be picked again.
    input.value = '';
  };
  return (
    <label class="button secondary file-button">
      <FolderOpen size={18} />
      {children}
      <input type="file" class="visually-hidden" accept={accept} onChange={pick} />
    </label>
  );
}
