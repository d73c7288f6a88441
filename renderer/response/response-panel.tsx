import './response.css';
import { ChartSpline, Download, GitCompare } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Direction } from '../../main/contract/directions.js';
import type { ResponseState } from '../../main/contract/state.js';
import type { Format } from '../../main/contract/study.js';
import { CheckLine } from '../controls/check-line.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { Notice } from '../controls/notice.js';
import { DatasetPlot } from '../datasets/dataset-plot.js';
import { figureOf } from '../datasets/dataset-chart.js';
import { plotOf } from '../datasets/plot.js';
import { exportImage, exportStudy } from '../files/exports.js';
import { compareWithProject } from '../files/project-files.js';
import { figurePng, figureSvg } from '../plots/figure.js';
import { moveSource } from '../solve/excitation.js';
import { TableButton } from '../solve/table-button.js';
import { appState, useAppState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention, useConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt } from '../store/failures.js';
import { useLayout } from '../store/layout.js';
import { pageLoaded } from '../store/page.js';
import { settleSettings } from '../store/settings.js';
import { useTheme } from '../theme/theme.js';
import { ResponseList } from './response-list.js';
import {
  leadingResponse,
  seriesOf,
  shownFor,
  slotOf,
  useDatasets,
  useShownResponses,
  type Shown,
} from './shown-responses.js';

const MOST_WARNINGS = 2;
const NO_CHOICES = {};

async function exportAs(key: string, index: number, format: Format): Promise<void> {
  const { ending, bytes } = await request('exportResponse', {
    key,
    index,
    format,
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
  await replyOf(bridge.exportFile(`${appState().project.name}-response.${ending}`, bytes));
}

/** `source` is the direction that was clicked, where the plot is over that of a plane wave. */
async function showField(key: string, frequency: number, source?: Direction): Promise<void> {
  await settleSettings();
  useLayout.setState({ isPlotWide: false });
  await settleSettings();
  await request('recallResponse', { key, frequency });
  await pageLoaded();
  if (source) moveSource(source);
  if (!appState().run) useLayout.setState({ view: 'field' });
}

function Standing({
  response: { wanted, solved, isComplete, notes, failure, facts },
}: {
  response: ResponseState;
}): ReactNode {
  return (
    <>
      <span role="status" title={notes.join(' ')}>
        {isComplete
          ? `${wanted} of ${wanted} frequencies, from ${solved} factorizations.`
          : `${solved} solved so far, for ${wanted} frequencies.`}
      </span>{' '}
      {facts.Axis} {notes.filter((note) => note.includes('resonance')).join(' ')} {failure}
    </>
  );
}

function Plotted(): ReactNode {
  const shownResponses = useShownResponses();
  const leader = useAppState((state) => leadingResponse(state, shownResponses));
  // By value, since every state brings new objects and the plot would redraw for each.
  const listed = useAppState((state) =>
    JSON.stringify(shownFor(state, shownResponses).map((own) => ({ ...own, id: 0 }))),
  );
  const shown = useMemo(() => JSON.parse(listed) as Shown[], [listed]);
  const datasets = useDatasets(useShallow((all) => shown.map((own) => all[slotOf(own)]?.dataset)));
  const [theme, convention] = [useTheme(), useConvention()];
  const index = shown.at(0)?.index ?? 0;
  const output = leader?.outputs[index];
  const choices = shownResponses.choices[output?.title ?? ''] ?? NO_CHOICES;
  const plot = useMemo(() => {
    const series = shown.flatMap((own, at) =>
      datasets[at] ? seriesOf(own, datasets[at], theme) : [],
    );
    return datasets[0] && plotOf(series, choices, convention, theme);
  }, [shown, datasets, choices, convention, theme]);
  const warnings = [...new Set(datasets.flatMap((dataset) => dataset?.warnings ?? []))];

  return (
    <>
      {leader && leader.outputs.length > 1 && (
        <select
          className="field"
          aria-label="Output"
          value={index}
          onChange={({ target }) => useShownResponses.setState({ output: target.selectedIndex })}
        >
          {leader.outputs.map(({ title }, at) => (
            <option key={at} value={at}>
              {title}
            </option>
          ))}
        </select>
      )}
      {plot ? (
        <DatasetPlot
          plot={plot}
          theme={theme}
          onChange={(change) =>
            useShownResponses.setState((old) => ({
              choices: { ...old.choices, [output?.title ?? '']: { ...choices, ...change } },
            }))
          }
          onPick={
            leader?.isOfBody
              ? (frequency, source) =>
                  attempt('responses', () => showField(leader.key, frequency, source))
              : undefined
          }
        />
      ) : (
        <p className="empty">
          <ChartSpline />
          {!leader
            ? 'Compute a response in the Response step, and it appears here as its frequencies are solved.'
            : leader.solved > 0
              ? 'This output appears once the whole response is there.'
              : 'Solving the first frequencies…'}
        </p>
      )}
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.slice(0, MOST_WARNINGS).join(' ')}
          {warnings.length > MOST_WARNINGS && ` And ${warnings.length - MOST_WARNINGS} more.`}
        </Notice>
      )}
      {leader && output && (
        <>
          <div className="line hint">
            <p className="grow">
              <Standing response={leader} />
            </p>
            {datasets[0] && <CheckLine check={datasets[0].check} />}
          </div>
          <div className="response-exports">
            <Download />
            {output.formats.map((format) => (
              <button
                key={format}
                className="button quiet"
                aria-label={`Export the response as ${format.toUpperCase()}`}
                disabled={!plot}
                onClick={() => attempt('responses', () => exportAs(leader.key, index, format))}
              >
                {format.toUpperCase()}
              </button>
            ))}
            {(['png', 'svg'] as const).map((format) => (
              <button
                key={format}
                className="button quiet"
                aria-label={`Export the plot as ${format.toUpperCase()}`}
                disabled={!plot || plot.form === 'balloon'}
                onClick={() =>
                  attempt('responses', () =>
                    exportImage(
                      `response.${format}`,
                      plot && (format === 'png' ? figurePng : figureSvg)(figureOf(plot)),
                    ),
                  )
                }
              >
                {format.toUpperCase()}
              </button>
            ))}
            <button
              className="button quiet"
              aria-label="Export the response as a study file"
              disabled={!leader.isOfBody}
              onClick={() => attempt('responses', () => exportStudy(leader.key))}
            >
              Study file
            </button>
          </div>
        </>
      )}
    </>
  );
}

export function ResponsePanel(): ReactNode {
  return (
    <section className="response-panel" aria-label="Responses">
      <Plotted />
      <FailureNotice place="responses" />
      <ResponseList />
      <div className="line">
        <TableButton
          label="Measured curve…"
          place="responses"
          accept=".csv,.txt,.frd"
          onTable={(table) => request('addMeasured', { ...table, convention: currentConvention() })}
        />
        <button className="button" onClick={() => attempt('responses', compareWithProject)}>
          <GitCompare />
          Another project…
        </button>
      </div>
    </section>
  );
}
