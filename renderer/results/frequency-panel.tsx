import { ChartSpline, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { FREQUENCY_SWEEP_TASK } from '../../main/contract/frequency-sweep.js';
import { CheckLine } from '../controls/check-line.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notice } from '../controls/notice.js';
import { requireAcceptedFields } from '../controls/refused-fields.js';
import { InputRow } from '../controls/row.js';
import { confirm } from '../dialogs/confirm.js';
import { useIsBusy } from '../solve/answer-export.js';
import { describeDirection } from '../solve/direction-text.js';
import { DirectionFields } from '../solve/excitation-fields.js';
import { useExcitation } from '../solve/excitation.js';
import { appState, useAppState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt } from '../store/failures.js';
import { settleSettings } from '../store/settings.js';
import { FrequencyPlot } from './frequency-plot.js';

const MOST_WARNINGS = 3;

/** Outlives the panel, which another may replace during a sweep. */
const usePanel = create<{ text?: string }>(() => ({}));

async function start(text: string): Promise<void> {
  const frequencies = await request('readFrequencies', { text });
  await settleSettings();
  requireAcceptedFields();
  const { source } = useExcitation.getState();
  const kept = appState().frequencySweep;
  const isReplaced =
    kept &&
    (kept.isOutOfDate ||
      kept.source.azimuth !== source.azimuth ||
      kept.source.elevation !== source.elevation);
  if (isReplaced) {
    const detail =
      'The body, a setting or the direction has changed, so its finished frequencies cannot be reused.';
    if (!(await confirm('Replace the frequency sweep?', detail, ['Replace']))) return;
  }
  await request('sweepFrequencies', { source, frequencies });
}

async function exportSweep(): Promise<void> {
  const bytes = await request('exportFrequencySweep', {
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
  await replyOf(bridge.exportFile(`${appState().project.name}-frequencies.csv`, bytes));
}

function KeptSweep(): ReactNode {
  const sweep = useAppState((state) => state.frequencySweep);
  const isBusy = useIsBusy();
  if (!sweep) {
    return (
      <p className="empty">
        <ChartSpline />
        Target strength appears here as each frequency is factored and solved.
      </p>
    );
  }
  const { source, frequencies, echoes, description, isOutOfDate } = sweep;
  const finished = new Set(echoes.map(({ frequency }) => frequency));
  const total = new Set([...finished, ...frequencies]).size;
  const worst = echoes
    .map(({ check }) => check)
    .reduce((a, b) => a && b && (a.errorEstimate > b.errorEstimate ? a : b), echoes.at(0)?.check);
  const warnings = echoes.flatMap((echo) => echo.warnings);
  return (
    <>
      <FrequencyPlot sweep={sweep} />
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.slice(0, MOST_WARNINGS).join(' ')}
          {warnings.length > MOST_WARNINGS && ` And ${warnings.length - MOST_WARNINGS} more.`}
        </Notice>
      )}
      <div className="line">
        <p className="hint grow">
          {description} · {describeDirection(source)}
          <br />
          <span role="status">
            {finished.size} of {total} frequencies
          </span>
          {echoes.length > 0 && <CheckLine check={worst} />}
        </p>
        {isOutOfDate && <span className="badge warning">Out of date</span>}
        {finished.size < total && !isOutOfDate && !isBusy && (
          <button
            className="button"
            onClick={() =>
              attempt('frequencies', () => request('sweepFrequencies', { source, frequencies }))
            }
          >
            Resume
          </button>
        )}
        <button
          className="button quiet"
          aria-label="Export the frequency sweep as CSV"
          onClick={() => attempt('frequencies', exportSweep)}
        >
          <Download />
          CSV
        </button>
      </div>
    </>
  );
}

export function FrequencyPanel(): ReactNode {
  const isBusy = useIsBusy();
  const isSweeping = useAppState(({ task }) => task?.label === FREQUENCY_SWEEP_TASK);
  const step = useAppState(({ settings }) => Number((settings.frequency / 10).toPrecision(3)));
  const suggested = [step, 10 * step, step].map((value) => Number(value.toPrecision(6))).join(':');
  const text = usePanel((panel) => panel.text) ?? suggested;
  return (
    <section className="frequency-panel" aria-label="Frequency sweep">
      <InputRow
        label="Frequencies"
        unit="Hz"
        text={text}
        error={undefined}
        onChange={(typed) => usePanel.setState({ text: typed })}
      />
      <DirectionFields prefix="Echo" />
      <div className="line">
        <p className="hint grow">Such as 1kHz:20kHz:500, or a list</p>
        {isSweeping ? (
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
            onClick={() => attempt('frequencies', () => start(text))}
          >
            Sweep frequencies
          </button>
        )}
      </div>
      <FailureNotice place="frequencies" />
      <KeptSweep />
    </section>
  );
}
