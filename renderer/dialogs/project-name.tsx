import { useState, type ReactNode } from 'react';
import { Notice } from '../controls/notice.js';
import { ask, Dialog } from './dialog.js';

type Exists = (name: string) => Promise<boolean>;

export function askProjectName(suggested: string, exists: Exists): Promise<string | undefined> {
  return ask<string>((answer) => (
    <NameDialog suggested={suggested} exists={exists} answer={answer} />
  ));
}

interface NameDialogProps {
  suggested: string;
  exists: Exists;
  answer: (name?: string) => void;
}

function NameDialog({ suggested, exists, answer }: NameDialogProps): ReactNode {
  const [text, setText] = useState(suggested);
  const [takenName, setTakenName] = useState<string>();
  const [error, setError] = useState<string>();
  const name = text.trim();
  const isTaken = name === takenName;

  async function submit(): Promise<void> {
    try {
      if (!isTaken && (await exists(name))) setTakenName(name);
      else answer(name);
    } catch (failure) {
      setError(failure instanceof Error ? failure.message : String(failure));
    }
  }

  return (
    <Dialog title="Save project as">
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        <label className="stack">
          Project name
          <input
            className="field"
            value={text}
            spellCheck={false}
            onFocus={(event) => event.target.select()}
            onChange={(event) => {
              setText(event.target.value);
              setError(undefined);
            }}
          />
        </label>
        <p className="hint">The project is saved on the machine that runs EchoLU.</p>
        {isTaken && (
          <Notice tone="warning">
            “{name}” already exists. Replace it, or choose another name.
          </Notice>
        )}
        {error && <Notice tone="danger">{error}</Notice>}
        <div className="dialog-actions">
          <button className="button primary" disabled={!name}>
            {isTaken ? 'Replace' : 'Save'}
          </button>
          <button type="button" className="button" onClick={() => answer()}>
            Cancel
          </button>
        </div>
      </form>
    </Dialog>
  );
}
