import { useState, type ReactNode } from 'react';
import type { ZodType } from 'zod';
import { formatNumber } from '../../main/contract/format.js';
import { useRefusal } from './refused-fields.js';
import { InputRow } from './row.js';

interface ValueRowProps<Value> {
  label: string;
  unit?: string;
  value: Value | undefined;
  schema: ZodType<Value | undefined, string>;
  format: (value: Value) => string;
  onChange: (value: Value) => void;
  /** Lets the field be left empty, for an automatic choice. */
  onClear?: () => void;
  /** What an empty field means, if not that. */
  placeholder?: string;
}

type NumberRowProps = Omit<ValueRowProps<number>, 'format'> & {
  format?: (value: number) => string;
};

export function NumberRow({
  format = (value) => formatNumber(value, 7),
  ...props
}: NumberRowProps): ReactNode {
  return <ValueRow {...props} format={format} />;
}

/** Takes effect on Enter or on leaving the field. Text that is refused stays, with the reason. */
export function ValueRow<Value>(props: ValueRowProps<Value>): ReactNode {
  const { label, unit, value, schema, format, onChange, onClear } = props;
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  const shown = value === undefined ? '' : format(value);
  const [shownBefore, setShownBefore] = useState(shown);
  if (shown !== shownBefore) {
    setShownBefore(shown);
    // The answer to an earlier edit must not wipe what is being typed.
    if (draft?.error) setDraft(undefined);
  }
  useRefusal(label, draft?.error !== undefined);

  function commit(): void {
    if (!draft) return;
    if (onClear && !draft.text.trim()) {
      onClear();
    } else {
      const { data, error } = schema.safeParse(draft.text);
      if (data === undefined) {
        setDraft({ ...draft, error: error?.issues[0].message });
        return;
      }
      onChange(data);
    }
    setDraft(undefined);
  }

  return (
    <InputRow
      label={label}
      unit={unit}
      placeholder={props.placeholder ?? (onClear && 'Automatic')}
      text={draft?.text ?? shown}
      error={draft?.error}
      onChange={(text) => setDraft({ text, error: draft?.error })}
      onCommit={commit}
      onRevert={() => setDraft(undefined)}
    />
  );
}
