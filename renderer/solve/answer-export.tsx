import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Question } from '../../main/contract/question.js';
import type { Replies } from '../../main/contract/requests.js';
import { CheckLine } from '../controls/check-line.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { appState, useAppState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt } from '../store/failures.js';
import { AnswerWarnings } from './answer-warnings.js';

export function useIsBusy(): boolean {
  return useAppState(({ task, run }) => (task ?? run) !== undefined);
}

interface AnswerExportProps {
  /** Also ends the file's name. */
  subject: 'matrix' | 'totals' | 'points' | 'surface' | 'slice';
  /** Absent while there is nothing to ask. */
  question: (() => Question) | undefined;
  /** They stand before the buttons. */
  children: ReactNode;
}

export function AnswerExport({ subject, question, children }: AnswerExportProps): ReactNode {
  const isBusy = useIsBusy();
  const [last, setLast] = useState<Omit<Replies['exportAnswer'], 'bytes'>>();
  const formats =
    subject === 'matrix' || subject === 'totals' ? (['csv'] as const) : (['csv', 'vtu'] as const);
  const place = `${subject}Export` as const;

  async function exportAs(format: 'csv' | 'vtu'): Promise<void> {
    if (!question) return;
    setLast(undefined);
    requireAcceptedFields();
    const reply = await request('exportAnswer', {
      question: { ...question(), ...useErrorColumn.getState() },
      format,
    });
    setLast({ check: reply.check, warnings: reply.warnings });
    await replyOf(
      bridge.exportFile(`${appState().project.name}-${subject}.${format}`, reply.bytes),
    );
  }

  return (
    <>
      <div className="answer-export">
        <div className="line">{children}</div>
        {formats.map((format) => (
          <button
            key={format}
            type="button"
            className="button quiet"
            aria-label={`Export the ${subject} as ${format.toUpperCase()}`}
            disabled={isBusy || !question}
            onClick={() => attempt(place, () => exportAs(format))}
          >
            <Download />
            {format.toUpperCase()}
          </button>
        ))}
      </div>
      <FailureNotice place={place} />
      {last && <CheckLine check={last.check} />}
      <AnswerWarnings warnings={last?.warnings} />
    </>
  );
}
