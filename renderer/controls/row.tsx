import { useId, useState, type ReactNode } from 'react';

interface InputRowProps {
  label: string;
  unit?: string;
  placeholder?: string;
  text: string;
  error: string | undefined;
  /** How the text was understood. */
  reading?: string;
  /** The field takes a line of its own, for a long text. */
  isWide?: boolean;
  onChange: (text: string) => void;
  /** On Enter, and on leaving the field. */
  onCommit?: () => void;
  onRevert?: () => void;
}

/** A labelled text field, with its unit inside it and its error under it. */
export function InputRow(props: InputRowProps): ReactNode {
  const { label, unit, placeholder, text, error, reading, isWide, onChange, onCommit, onRevert } =
    props;
  const id = useId();
  /** The text before the typing that is under way. */
  const [before, setBefore] = useState<string>();
  const end = (action?: () => void): void => {
    action?.();
    setBefore(undefined);
  };
  const restore = (): void => {
    if (before !== undefined) onChange(before);
  };
  return (
    <div className={isWide ? 'row wide' : 'row'}>
      <label htmlFor={id}>{label}</label>
      <span className="with-unit">
        <input
          id={id}
          className="field"
          autoComplete="off"
          spellCheck={false}
          value={text}
          placeholder={placeholder}
          aria-invalid={error !== undefined}
          aria-describedby={`${id}-unit ${id}-error`}
          data-entered={before === undefined}
          // Entering the text that was there is a choice too, and React reports no change for it.
          onInput={(event) => {
            setBefore(before ?? text);
            onChange(event.currentTarget.value);
          }}
          onBlur={() => end(onCommit)}
          onKeyDown={({ key }) => {
            if (key === 'Enter') end(onCommit);
            if (key === 'Escape') end(onRevert ?? restore);
          }}
        />
        {unit && <span id={`${id}-unit`}>{unit}</span>}
      </span>
      {!error && reading && (
        <p id={`${id}-error`} className="field-reading">
          = {reading}
        </p>
      )}
      {error && (
        <p id={`${id}-error`} className="field-error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

export interface CheckProps {
  label: string;
  isChecked: boolean;
  onChange: (isChecked: boolean) => void;
}

export function CheckRow({ label, isChecked, onChange }: CheckProps): ReactNode {
  return (
    <label className="line check-row">
      <input
        type="checkbox"
        checked={isChecked}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}

export interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: { value: Value; label: string; isDisabled?: boolean }[];
  onChange: (value: Value) => void;
}

/** With an `id`, a label elsewhere names it. */
export function Select<Value>(props: ChoiceProps<Value> & { id?: string }): ReactNode {
  const { id, label, value, options, onChange } = props;
  return (
    <select
      id={id}
      className="field"
      aria-label={id ? undefined : label}
      title={id ? undefined : label}
      value={String(value)}
      onChange={(event) => onChange(options[event.target.selectedIndex].value)}
    >
      {options.map((option, at) => (
        <option key={at} value={String(option.value)} disabled={option.isDisabled}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function SelectRow<Value>(props: ChoiceProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="row">
      <label htmlFor={id}>{props.label}</label>
      <Select id={id} {...props} />
    </div>
  );
}
