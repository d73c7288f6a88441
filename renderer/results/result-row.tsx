import { Download, Pencil, Trash2 } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { formatFrequency } from '../../main/contract/format.js';
import type { ResultHeading } from '../../main/contract/results.js';
import { IconButton } from '../controls/icon-button.js';
import { Notice } from '../controls/notice.js';
import { confirm } from '../dialogs/confirm.js';
import { exportCsv } from '../files/exports.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { SeriesToggle } from './series-toggle.js';
import { hideResult, showResult, useShownResults } from './shown-results.js';
import { RenamingField } from '../controls/renaming-field.js';

async function deleteResult({ id, name }: ResultHeading): Promise<void> {
  const choice = await confirm(
    'Delete this result?',
    `“${name}” will be removed from the project.`,
    ['Delete'],
  );
  if (choice) await request('deleteResult', { id });
}

export function ResultRow({
  result,
  colour,
}: {
  result: ResultHeading;
  colour: string;
}): ReactNode {
  const { id, name, frequency, description, warnings } = result;
  const isShown = useShownResults(({ ids }) => ids.includes(id));
  const [isRenaming, setIsRenaming] = useState(false);
  const actions = useRef<HTMLSpanElement>(null);

  function rename(text: string): void {
    setIsRenaming(false);
    if (text !== name) attempt('results', () => request('renameResult', { id, name: text }));
  }

  return (
    <li>
      <div className="line">
        {isRenaming ? (
          <RenamingField
            name={name}
            onDone={rename}
            onLeave={() => actions.current?.querySelector('button')?.focus()}
          />
        ) : (
          <SeriesToggle
            name={name}
            detail={`${description} · ${formatFrequency(frequency)}`}
            colour={colour}
            isShown={isShown}
            onChange={(show) => (show ? showResult(id) : hideResult(id))}
          />
        )}
        <span ref={actions} className="result-actions">
          <IconButton icon={Pencil} label={`Rename ${name}`} onClick={() => setIsRenaming(true)} />
          <IconButton
            icon={Download}
            label={`Export ${name} as CSV`}
            onClick={() => attempt('results', () => exportCsv(id))}
          />
          <IconButton
            icon={Trash2}
            label={`Delete ${name}`}
            onClick={() => attempt('results', () => deleteResult(result))}
          />
        </span>
      </div>
      {warnings.length > 0 &&
        (isShown ? (
          <Notice tone="warning">{warnings.join(' ')}</Notice>
        ) : (
          <span className="badge warning">Accuracy warning</span>
        ))}
    </li>
  );
}
