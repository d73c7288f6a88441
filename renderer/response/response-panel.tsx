import './response.css';
import { useState, type ReactNode } from 'react';
import { RESPONSE_TASK } from '../../main/contract/state.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { CheckRow, InputRow, SelectRow } from '../controls/row.js';
import { confirm } from '../dialogs/confirm.js';
import { useIsBusy } from '../solve/answer-export.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { attempt } from '../store/failures.js';
import { settleSettings } from '../store/settings.js';
import { KeptResponse } from './kept-response.js';
import {
  fields,
  questionOf,
  useResponseForm,
  useResponseKinds,
  type ResponseKind,
} from './response-form.js';

const bandOptions = [
  { value: undefined, label: 'None' },
  ...[1, 3, 6, 12, 24].map((value) => ({ value, label: `1/${value} octave` })),
];

async function start(kind: ResponseKind, text: string): Promise<void> {
  const { bands, everyFrequency } = useResponseForm.getState();
  const isInTime = kind.fields.includes('signal');
  const frequencies = isInTime ? undefined : await request('readFrequencies', { text });
  await settleSettings();
  requireAcceptedFields();
  const questions = [questionOf(kind)];
  if (!(await request('extendsResponse', { questions }))) {
    const detail =
      'The body, a setting, the source or the result has changed, so its finished frequencies cannot be reused.';
    if (!(await confirm('Replace the response?', detail, ['Replace']))) return;
  }
  await request('runResponse', {
    frequencies,
    bands: isInTime ? undefined : bands,
    everyFrequency,
    questions,
  });
}

export function ResponsePanel(): ReactNode {
  const isBusy = useIsBusy();
  const isRunning = useAppState(({ task }) => task?.label === RESPONSE_TASK);
  const highest = useAppState(({ settings }) => Number(settings.frequency.toPrecision(6)));
  const { kinds, kind } = useResponseKinds();
  const {
    frequencies = `${highest / 10}:${highest}:1/12oct`,
    bands,
    everyFrequency,
    texts,
  } = useResponseForm();
  const [isOpen, setIsOpen] = useState(true);
  const set = useResponseForm.setState;
  return (
    <section className="response-panel" aria-label="Frequency sweep">
      <details
        className="response-form"
        open={isOpen}
        onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}
      >
        <summary>{kind.label} over frequency</summary>
        <div className="stack">
          <SelectRow
            label="Result"
            value={kind.label}
            options={kinds.map(({ label }) => ({ value: label, label }))}
            onChange={(label) => set({ label })}
          />
          {kind.fields.map((name) => (
            <InputRow
              key={name}
              label={fields[name].label}
              unit={fields[name].unit}
              text={texts[name]}
              error={fields[name].schema.safeParse(texts[name]).error?.issues[0].message}
              onChange={(text) => set({ texts: { ...texts, [name]: text } })}
            />
          ))}
          {!kind.fields.includes('signal') && (
            <>
              <InputRow
                label="Frequencies"
                unit="Hz"
                text={frequencies}
                error={undefined}
                onChange={(text) => set({ frequencies: text })}
              />
              <SelectRow
                label="Band means"
                value={bands}
                options={bandOptions}
                onChange={(chosen) => set({ bands: chosen })}
              />
            </>
          )}
          <CheckRow
            label="Factor at every frequency"
            isChecked={everyFrequency}
            onChange={(isChecked) => set({ everyFrequency: isChecked })}
          />
        </div>
      </details>
      <div className="line">
        <p className="hint grow">Such as 20:20kHz:1/12oct, 20:20kHz:200log or 1kHz:20kHz:500</p>
        {isRunning ? (
          <button
            className="button"
            onClick={() => attempt('frequencies', () => request('cancel', undefined))}
          >
            Stop sweep
          </button>
        ) : (
          <button
            className="button primary"
            disabled={isBusy}
            onClick={() => attempt('frequencies', () => start(kind, frequencies))}
          >
            Sweep frequencies
          </button>
        )}
      </div>
      <FailureNotice place="frequencies" />
      <KeptResponse />
    </section>
  );
}
