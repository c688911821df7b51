import { ChevronDown, CircleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { type CodePattern, hasCode, type Problem } from '../../core/fault.ts';
import { revealInvisible } from '../../core/text.ts';
import { classes } from './style.ts';

/** A problem's message for the field that it belongs to, which is known by its code. */
export const errorFor = (problem: Problem | undefined, codes: CodePattern[]): string | undefined =>
  hasCode(problem, ...codes) ? problem?.message : undefined;

interface FieldProps {
  label: string;
  /** The label is then only read aloud. */
  hideLabel?: boolean;
  /** Stands opposite the label, such as the amount available. */
  aside?: ComponentChildren;
  hint?: ComponentChildren;
  error?: string | undefined;
}

interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

function Field({
  label,
  hideLabel,
  aside,
  hint,
  error,
  children,
}: FieldProps & { children: (control: ControlProps) => ComponentChildren }): JSX.Element {
  const id = useId();
  const noteId = `${id}-note`;
  return (
    <div class="field">
      <div class={hideLabel ? 'visually-hidden' : 'inline spread gap-2'}>
        <label class="field-label" for={id}>
          {label}
        </label>
        {aside && <span class="field-aside">{aside}</span>}
      </div>
      <div class="control">
        {children({ id, 'aria-invalid': !!error, 'aria-describedby': error || hint ? noteId : undefined })}
      </div>
      {error && (
        <p class="field-error" id={noteId} role="alert">
          <CircleAlert size={14} />
          {error}
        </p>
      )}
      {!error && hint && (
        <div class="field-hint" id={noteId}>
          {hint}
        </div>
      )}
    </div>
  );
}

interface TextFieldProps extends FieldProps {
  value: string;
  onInput: (value: string) => void;
  /** A secret is always a `password`: browsers save other fields to disk. */
  type?: 'text' | 'password' | 'search' | 'url' | 'date' | 'datetime-local';
  /** More than one makes it a text area. */
  rows?: number;
  /** One line of text that may take several on the screen, such as an address. Enter still sends the form. */
  wraps?: boolean;
  look?: 'mono' | 'large';
  inputMode?: 'decimal' | 'numeric';
  placeholder?: string;
  maxLength?: number;
  readOnly?: boolean;
  /** Takes the focus when its `Screen` or `Sheet` opens. */
  autoFocus?: boolean;
  /** Stands inside the box, at its end: a unit or a small button. */
  end?: ComponentChildren;
  onBlur?: () => void;
  onPaste?: (event: ClipboardEvent) => void;
}

/** As many letters as fit on a line in the narrowest panel. */
const wrappedRows = (text: string): number => Math.min(4, Math.max(2, Math.ceil(text.length / 28)));

function submitOnEnter(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
  if (event.key !== 'Enter' || event.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

export function TextField(props: TextFieldProps): JSX.Element {
  const { value, onInput, type = 'text', rows = 1, wraps, look, autoFocus, end } = props;
  const { inputMode, placeholder, maxLength, readOnly, onBlur, onPaste } = props;
  const shared = {
    ...{ value, inputMode, placeholder, maxLength, readOnly, onBlur, onPaste },
    class: classes('input', look, wraps && 'wraps'),
    'data-autofocus': autoFocus || undefined,
    // A browser's spelling check may upload what is typed.
    spellcheck: false,
    autocomplete: 'off',
    autocapitalize: 'off' as const,
    onInput: (event: Event) => {
      const text = (event.currentTarget as HTMLInputElement).value;
      onInput(wraps ? text.replaceAll('\n', '') : text);
    },
  };
  return (
    <Field {...props}>
      {(control) => (
        <>
          {wraps ? (
            <textarea {...shared} {...control} rows={wrappedRows(value)} onKeyDown={submitOnEnter} />
          ) : rows > 1 ? (
            <textarea {...shared} {...control} rows={rows} />
          ) : (
            <input {...shared} {...control} type={type as 'text'} />
          )}
          {end && <span class="control-end">{end}</span>}
        </>
      )}
    </Field>
  );
}

interface ChoiceProps<T extends string> {
  value: T;
  options: readonly { value: T; label: string; detail?: ComponentChildren }[];
  onChange: (value: T) => void;
}

export function Select<T extends string>({
  value,
  options,
  onChange,
  ...field
}: FieldProps & ChoiceProps<T>): JSX.Element {
  return (
    <Field {...field}>
      {(control) => (
        <>
          <select
            {...control}
            class="input"
            value={value}
            onChange={(event) => onChange(event.currentTarget.value as T)}
          >
            {options.map((option) => (
              <option key={option.value} value={option.value}>
                {revealInvisible(option.label)}
              </option>
            ))}
          </select>
          <ChevronDown class="select-arrow" size={16} />
        </>
      )}
    </Field>
  );
}

/** A choice among two to four, all in view. */
export function Segments<T extends string>({
  label,
  hideLabel,
  value,
  options,
  onChange,
}: Pick<FieldProps, 'label' | 'hideLabel'> & ChoiceProps<T>): JSX.Element {
  const name = useId();
  return (
    <fieldset>
      <legend class={hideLabel ? 'visually-hidden' : 'field-label'}>{label}</legend>
      <div class="segments">
        {options.map((option) => (
          <label key={option.value} class="segment">
            <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
            {option.label}
            {option.detail && <small>{option.detail}</small>}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface ToggleProps {
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({
  checked,
  disabled,
  invalid,
  onChange,
  children,
}: ToggleProps & { invalid?: boolean; children: ComponentChildren }): JSX.Element {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        aria-invalid={invalid || undefined}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>{children}</span>
    </label>
  );
}

/** For a setting that acts at once. It moves only when `checked` does, so it never shows a change that failed. */
export function Switch({ label, checked, disabled, onChange }: ToggleProps & { label: string }): JSX.Element {
  return (
    <button
      type="button"
      role="switch"
      class="switch"
      aria-label={label}
      aria-checked={checked}
      disabled={disabled}
      onClick={() => onChange(!checked)}
    />
  );
}
