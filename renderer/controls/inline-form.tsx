import { useEffect, useRef, useState, type ReactNode } from 'react';

interface InlineFormProps {
  label: string;
  action: string;
  /** False where a field is refused, and the form stays open. */
  onSubmit: () => boolean;
  onClose: () => void;
  /** The fields show their errors only once the action has been tried. */
  children: (isTried: boolean) => ReactNode;
}

export function InlineForm(props: InlineFormProps): ReactNode {
  const { label, action, onSubmit, onClose, children } = props;
  const [isTried, setTried] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    form.current?.querySelector('input')?.focus();
    form.current?.scrollIntoView({ block: 'nearest' });
  }, []);
  return (
    <form
      ref={form}
      className="stack card draft local-form"
      aria-label={label}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      onSubmit={(event) => {
        event.preventDefault();
        setTried(true);
        if (onSubmit()) onClose();
      }}
    >
      {children(isTried)}
      <div className="line">
        <button className="button primary grow">{action}</button>
        <button type="button" className="button grow" onClick={onClose}>
          Discard
        </button>
      </div>
    </form>
  );
}
