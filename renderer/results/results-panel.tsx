import './results.css';
import { ChartSpline, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Direction } from '../../main/contract/directions.js';
import type { ResultState } from '../../main/contract/results.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notes } from '../controls/notes.js';
import { Select } from '../controls/row.js';
import { DatasetPlot } from '../datasets/dataset-plot.js';
import type { Plot } from '../datasets/plot.js';
import { copyCommand, exportPlot, exportResult, exportStudy } from '../files/exports.js';
import { compareWithProject } from '../files/project-files.js';
import { commands } from '../shell/commands.js';
import { AnswerWarnings } from '../solve/answer-warnings.js';
import { moveSource } from '../solve/excitation.js';
import { TableButton } from '../solve/table-button.js';
import { appState, useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt, useFailures } from '../store/failures.js';
import { keepResponseInSight, useLayout } from '../store/layout.js';
import { changeSettings, settleSettings } from '../store/settings.js';
import { useTheme } from '../theme/theme.js';
import { ResultList } from './result-list.js';
import { usePlot } from './shown-plot.js';
import { leadingResult, shownIds, shownResults, useShown } from './shown-results.js';
import { standingText } from './standing-text.js';

/** `source` is the direction that was clicked, where the plot is over that of a plane wave. */
async function showField(frequency: number, source?: Direction): Promise<void> {
  changeSettings({ frequency });
  if (source) moveSource(source);
  await settleSettings();
  useLayout.setState({ isPlotWide: false, view: 'field' });
  if (appState().factorization?.isOutOfDate === false) return;
  keepResponseInSight();
  commands.factor.run();
}

function NothingPlotted({ lead }: { lead?: ResultState }): ReactNode {
  const state = useAppState((whole) => whole);
  const hasFailed = useFailures(({ probe, excitation }) => (probe ?? excitation) !== undefined);
  let text = 'Tick a result to plot it.';
  if (state.results.length === 0)
    text = state.factorization?.settings.interior
      ? 'An interior has no far field. Look at a slice, or compute a response.'
      : 'Factor the body to see its pattern, or compute a response.';
  if (shownIds(state).length > 0)
    text = hasFailed && !lead ? 'There is no pattern for this excitation.' : 'Solving…';
  if (lead && !lead.isComplete && (lead.solved > 0 || state.queue.length === 0))
    text = 'This output appears once the whole response is there.';
  return (
    <p className="empty">
      <ChartSpline />
      {text}
    </p>
  );
}

function Exports({
  plot,
  lead,
  index,
}: {
  plot?: Plot;
  lead?: ResultState;
  index: number;
}): ReactNode {
  const button = (text: string, label: string, run: false | (() => Promise<void>)): ReactNode => (
    <button
      key={text}
      className="button quiet"
      aria-label={label}
      disabled={!run}
      onClick={() => run && attempt('results', run)}
    >
      {text}
    </button>
  );
  const formats = plot?.isDifference ? (['csv'] as const) : lead?.outputs[index].formats;
  const isDrawn = !!plot && plot.form !== 'table';
  const hasStudy = lead?.hasStudy !== false;
  return (
    <div className="line wrap results-exports">
      <Download />
      {formats?.map((format) =>
        button(
          format.toUpperCase(),
          `Export the result as ${format.toUpperCase()}`,
          !!plot && (() => exportResult(format)),
        ),
      )}
      {button('PNG', 'Export the plot as PNG', isDrawn && (() => exportPlot(plot, 'png')))}
      {button(
        'SVG',
        'Export the plot as SVG',
        isDrawn && plot.form !== 'balloon' && (() => exportPlot(plot, 'svg')),
      )}
      {button('Study file', 'Export the study file', hasStudy && exportStudy)}
      {button('Command', commands.copyCommand.label, hasStudy && copyCommand)}
    </div>
  );
}

export function ResultsPanel(): ReactNode {
  const [state, shown, theme] = [useAppState((whole) => whole), useShown(), useTheme()];
  const [{ plot, index, key }, { errors }] = [usePlot(), useErrorColumn()];
  const [lead, results] = [leadingResult(state, shown), shownResults(state, shown)];
  const pick = (frequency: number, source?: Direction): void =>
    attempt('results', () => showField(frequency, source));
  return (
    <section className="column results-panel" aria-label="Results">
      <div className="column results-plot">
        {lead && lead.outputs.length > 1 && (
          <Select
            label="Output"
            value={index}
            options={lead.outputs.map(({ title }, value) => ({ value, label: title }))}
            onChange={(output) => useShown.setState({ output })}
          />
        )}
        {plot ? (
          <DatasetPlot
            plot={plot}
            theme={theme}
            onChange={(change) =>
              useShown.setState({
                choices: { ...shown.choices, [key]: { ...plot.choices, ...change } },
              })
            }
            onPick={lead?.isResponse && lead.isCurrent ? pick : undefined}
          />
        ) : (
          <NothingPlotted lead={lead} />
        )}
        {results.filter(standingText).map((result) => (
          <div key={result.id}>
            <p className="hint" role="status">
              {results.length > 1 && `${result.name}: `}
              {standingText(result.following ? { ...result, notes: [] } : result)}
            </p>
            {/* Each driver has notes of its own, which would crowd out the plot. */}
            {result.following && <Notes notes={result.notes} />}
          </div>
        ))}
      </div>
      {/* Those of the live pattern stand under the source's fields. */}
      <AnswerWarnings
        warnings={plot?.series.flatMap((own) => (own.isLive ? [] : own.dataset.warnings))}
      />
      <FailureNotice place="probe" />
      <FailureNotice place="results" />
      <ResultList />
      <Exports plot={plot} lead={lead} index={index} />
      <div className="line wrap results-exports">
        <TableButton
          label="Measured curve…"
          place="results"
          accept=".csv,.txt,.frd"
          onTable={(table) => request('addMeasured', { ...table, convention: currentConvention() })}
        />
        <button className="button" onClick={() => attempt('results', compareWithProject)}>
          Another project…
        </button>
        <label className="line hint" title="Add a column of errors to exports">
          <input
            type="checkbox"
            aria-label="Add a column of errors to exports"
            checked={errors}
            onChange={({ target }) => useErrorColumn.setState({ errors: target.checked })}
          />
          Errors
        </label>
      </div>
    </section>
  );
}
