import type { ReactNode } from 'react';
import type { Question } from '../../main/contract/question.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt, type Place } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { settleSettings } from '../store/settings.js';

interface ComputeRowProps {
  label: string;
  place: Place;
  /** Absent while there is nothing to ask. */
  question: (() => Question) | undefined;
  isPrimary?: boolean;
  /** They stand before the button. */
  children?: ReactNode;
}

async function compute(questionOf: () => Question): Promise<void> {
  await settleSettings();
  requireAcceptedFields();
  const question = questionOf();
  await request('computeResult', question);
  const { azimuths = [], elevations = [] } =
    ('receivers' in question.result ? question.result.receivers : undefined) ?? {};
  const hasLobes = azimuths.length > 1 && elevations.length > 1;
  useLayout.setState({ side: 'results', ...(hasLobes && { view: 'lobes' }) });
}

/** A button that adds a result, from the present factors. */
export function ComputeRow({
  label,
  place,
  question,
  isPrimary,
  children,
}: ComputeRowProps): ReactNode {
  const isBusy = useAppState(({ task, run }) => (task ?? run) !== undefined);
  return (
    <>
      <div className="line">
        <div className="grow">{children}</div>
        <button
          className={isPrimary ? 'button primary' : 'button'}
          disabled={isBusy || !question}
          onClick={() => question && attempt(place, () => compute(question))}
        >
          {label}
        </button>
      </div>
      <FailureNotice place={place} />
    </>
  );
}
