import { useState, type ReactNode } from 'react';
import type { ZodType } from 'zod';
import { formatNumber } from '../../main/contract/format.js';
import { useRefusal } from './refused-fields.js';
import { InputRow } from './row.js';

interface NumberRowProps {
  label: string;
  unit?: string;
  value: number | undefined;
  schema: ZodType<number | undefined, string>;
  format?: (value: number) => string;
  onChange: (value: number) => void;
  /** Lets the field be left empty, for an automatic choice. */
  onClear?: () => void;
  /** What an empty field means, if not that. */
  placeholder?: string;
}

/** Takes effect on Enter or on leaving the field. Text that is refused stays, with the reason. */
export function NumberRow(props: NumberRowProps): ReactNode {
  const {
    label,
    unit,
    value,
    schema,
    format = (shown: number) => formatNumber(shown, 7),
    onChange,
    onClear,
  } = props;
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  const [valueSeen, setValueSeen] = useState(value);
  if (value !== valueSeen) {
    setValueSeen(value);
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
      text={draft?.text ?? (value === undefined ? '' : format(value))}
      error={draft?.error}
      onChange={(text) => setDraft({ text, error: draft?.error })}
      onCommit={commit}
      onRevert={() => setDraft(undefined)}
    />
  );
}
