import './results.css';
import { ImageDown, Radar, Terminal } from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { convertedArray, type Convention } from '../../main/contract/convention.js';
import { formatFrequency } from '../../main/contract/format.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { FailureNotice } from '../controls/failure-notice.js';
import { exportImage } from '../files/exports.js';
import {
  FarFieldPlot,
  type FarFieldPlotHandle,
  type FarFieldSeries,
} from '../plots/far-field-plot.js';
import { seriesColour } from '../plots/series-colours.js';
import { commands } from '../shell/commands.js';
import { useLiveProbe } from '../solve/live-probe.js';
import { useAppState } from '../store/app-state.js';
import { useConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { attempt, useFailures } from '../store/failures.js';
import { useTheme } from '../theme/theme.js';
import { ResultRow } from './result-row.js';
import { SeriesToggle } from './series-toggle.js';
import { useResultData, useShownResults } from './shown-results.js';
import { tellingFacts } from '../../main/contract/study-facts.js';

const LIVE_NAME = 'Live pattern';

const conjugates = new WeakMap<FarFieldData, FarFieldData>();

/** The same object each time, so that the plot reuses its cut. */
function inConvention(data: FarFieldData, convention: Convention): FarFieldData {
  if (convention === 'physics') return data;
  const shown = conjugates.get(data) ?? {
    ...data,
    amplitudes: convertedArray(data.amplitudes, convention),
  };
  conjugates.set(data, shown);
  return shown;
}

export function useSeries(): FarFieldSeries[] {
  const theme = useTheme();
  // By value, since every state brings new objects and the plot would redraw for each.
  const ids = useAppState(useShallow(({ results }) => results.map(({ id }) => id)));
  const names = useAppState(useShallow(({ results }) => results.map(({ name }) => name)));
  const convention = useConvention();
  const { isLiveShown } = useShownResults();
  const data = useResultData();
  const details = useAppState(
    useShallow(({ results }) => {
      const shown = results.filter(({ id }) => data[id]);
      const telling = tellingFacts(shown.map(({ facts = {} }) => facts));
      return results.map((result) => telling[shown.indexOf(result)]);
    }),
  );
  const isInterior = useAppState(({ factorization }) => factorization?.settings.interior);
  const live = useLiveProbe(({ probe }) =>
    isLiveShown && !isInterior ? probe?.pattern : undefined,
  );
  return useMemo(() => {
    const kept = ids.flatMap((id, index) =>
      data[id]
        ? [
            {
              id,
              name: names[index],
              difference: details[index],
              colour: seriesColour(index + 1, theme),
              data: inConvention(data[id], convention),
            },
          ]
        : [],
    );
    return live
      ? [
          {
            id: 'live',
            name: LIVE_NAME,
            colour: seriesColour(0, theme),
            data: inConvention(live, convention),
          },
          ...kept,
        ]
      : kept;
  }, [ids, names, details, data, live, theme, convention]);
}

function ResultList(): ReactNode {
  const theme = useTheme();
  const results = useAppState((state) => state.results);
  const factorization = useAppState((state) => state.factorization);
  const isLiveShown = useShownResults((shown) => shown.isLiveShown);
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    list.current?.scrollTo({ top: list.current.scrollHeight });
  }, [results.length]);
  return (
    <ul ref={list} className="plain-list result-list" aria-label="Results">
      {factorization && !factorization.settings.interior && (
        <li className="line">
          <SeriesToggle
            name={LIVE_NAME}
            detail={`${formatFrequency(factorization.settings.frequency)} · ${factorization.isOutOfDate ? 'out of date' : 'follows the source'}`}
            colour={seriesColour(0, theme)}
            isShown={isLiveShown}
            onChange={(show) => useShownResults.setState({ isLiveShown: show })}
          />
        </li>
      )}
      {results.map((result, index) => (
        <ResultRow key={result.id} result={result} colour={seriesColour(index + 1, theme)} />
      ))}
    </ul>
  );
}

function NothingPlotted(): ReactNode {
  const { factorization, results } = useAppState((state) => state);
  const isLiveShown = useShownResults((shown) => shown.isLiveShown);
  const hasFailed = useFailures(({ probe, excitation }) => (probe ?? excitation) !== undefined);
  let text = 'Tick a result to plot it.';
  if (!factorization && results.length === 0)
    text = 'Factor the body to see its scattering pattern.';
  if (factorization && isLiveShown && !hasFailed) text = 'Solving…';
  if (factorization && isLiveShown && hasFailed) text = 'There is no pattern for this excitation.';
  if (factorization?.settings.interior)
    text = 'An interior has no far field. Look at a slice, or sweep over frequency.';
  return (
    <p className="empty">
      <Radar />
      {text}
    </p>
  );
}

export function ResultsPanel(): ReactNode {
  const theme = useTheme();
  const series = useSeries();
  const plot = useRef<FarFieldPlotHandle>(null);
  const { errors } = useErrorColumn();
  const isEmpty = series.length === 0;
  return (
    <>
      {isEmpty ? (
        <NothingPlotted />
      ) : (
        <div className="results-plot">
          <FarFieldPlot ref={plot} theme={theme} series={series} />
        </div>
      )}
      <FailureNotice place="probe" />
      <FailureNotice place="results" />
      <ResultList />
      <label className="line hint">
        <input
          type="checkbox"
          checked={errors}
          onChange={({ target }) => useErrorColumn.setState({ errors: target.checked })}
        />
        Add a column of errors to exports
      </label>
      <div className="results-exports">
        <button
          className="button quiet"
          disabled={isEmpty}
          onClick={() =>
            attempt('results', () => exportImage('plot.png', plot.current?.exportPng()))
          }
        >
          <ImageDown />
          Plot PNG
        </button>
        <button
          className="button quiet"
          disabled={isEmpty}
          onClick={() =>
            attempt('results', () => exportImage('plot.svg', plot.current?.exportSvg()))
          }
        >
          <ImageDown />
          Plot SVG
        </button>
        <button className="button quiet" onClick={commands.copyCommand.run}>
          <Terminal />
          {commands.copyCommand.label}
        </button>
      </div>
    </>
  );
}
