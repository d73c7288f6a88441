import { checkText } from '../../main/contract/check.js';
import { formatNumber } from '../../main/contract/format.js';
import type { ResponseState } from '../../main/contract/state.js';
import { bodyFacts, settingsFacts } from '../../main/contract/study-facts.js';
import { figureOf } from '../datasets/dataset-chart.js';
import { plotOf } from '../datasets/plot.js';
import { studyTextOf } from '../files/exports.js';
import type { Palette } from '../plots/chart-style.js';
import { figureOf as patternFigure, usePatternChoices } from '../plots/far-field-plot.js';
import { figureSvg, type Figure } from '../plots/figure.js';
import { patternOf } from '../plots/pattern.js';
import { seriesColour } from '../plots/series-colours.js';
import {
  leadingResponse,
  seriesOf,
  shownFor,
  useShownResponses,
} from '../response/shown-responses.js';
import { useResultData } from '../results/shown-results.js';
import { useTotals } from '../solve/totals.js';
import { viewport } from '../stage/viewport-handle.js';
import { appState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { settleSettings } from '../store/settings.js';
import { convertedArray } from '../../main/contract/convention.js';
import { reportHtml, type Part } from './report-page.js';

const PAPER: Palette = {
  surface: '#ffffff',
  border: '#d5dae1',
  text: '#1a212b',
  muted: '#545f6e',
  font: 'Helvetica, Arial, sans-serif',
};

function pictureOf(figure: Figure): Part {
  return {
    kind: 'picture',
    text: `${figure.title}. ${figure.note}`,
    type: 'image/svg+xml',
    bytes: figureSvg(figure),
  };
}

function warningsOf(warnings: string[]): Part[] {
  return [...new Set(warnings)].map((text) => ({ kind: 'warning', text }));
}

/** Each output as it was last plotted, with whatever is ticked laid over it. */
async function responseParts(leader: ResponseState): Promise<Part[]> {
  const shown = useShownResponses.getState();
  const parts: Part[] = [
    { kind: 'heading', text: leader.name },
    { kind: 'facts', facts: leader.facts },
    {
      kind: 'text',
      text: leader.isComplete
        ? leader.notes.join(' ')
        : `This response is unfinished: ${leader.solved} frequencies are solved.`,
    },
  ];
  for (const [output, { title }] of leader.outputs.entries()) {
    const all = await Promise.all(
      shownFor(appState(), { ...shown, output }).map(async (own) => ({
        own,
        dataset: await request('getResponse', { key: own.key, index: own.index }),
      })),
    );
    const series = all.flatMap(({ own, dataset }) =>
      dataset ? seriesOf(own, dataset, 'light') : [],
    );
    if (!all[0].dataset) continue;
    const choices = shown.choices[title] ?? {};
    const plot = plotOf(
      series,
      choices.form === 'balloon' ? { ...choices, form: 'map' } : choices,
      currentConvention(),
      'light',
    );
    parts.push(
      pictureOf(figureOf(plot, PAPER)),
      { kind: 'text', text: `${title}: ${checkText(all[0].dataset.check)}.` },
      ...warningsOf(series.flatMap(({ dataset }) => dataset.warnings)),
    );
  }
  return parts;
}

function patternParts(): Part[] {
  const [data, { results }] = [useResultData.getState(), appState()];
  const series = results.flatMap(({ id, name }, at) =>
    data[id]
      ? {
          id,
          name,
          colour: seriesColour(at + 1, 'light'),
          data: {
            ...data[id],
            amplitudes: convertedArray(data[id].amplitudes, currentConvention()),
          },
        }
      : [],
  );
  if (series.length === 0) return [];
  return [
    { kind: 'heading', text: 'Patterns' },
    pictureOf(patternFigure(patternOf(series, usePatternChoices.getState()), PAPER)),
    ...results
      .filter(({ id }) => data[id])
      .flatMap(({ id, name, facts, description, warnings }): Part[] => [
        { kind: 'text', text: `${name}: ${checkText(data[id]?.check)}.` },
        { kind: 'facts', facts: facts ?? { Body: description } },
        ...warningsOf(warnings),
      ]),
  ];
}

export async function writeReport(): Promise<void> {
  await settleSettings();
  const state = appState();
  const { body, settings, project, version } = state;
  if (!body) return;
  const leader = leadingResponse(state);
  const { bounds, regions, repairs } = body.report;
  const picture = await viewport.current?.capturePng().catch(() => undefined);
  const study = await studyTextOf(leader?.isOfBody ? leader.key : undefined);
  const parts: Part[] = [
    {
      kind: 'text',
      text: `Computed with EchoLU ${version}, on ${new Date().toISOString().slice(0, 10)}. Phases are for ${currentConvention() === 'physics' ? 'e^(−iωt)' : 'e^(+jωt)'}. A band about a curve is its estimated error.`,
    },
    { kind: 'heading', text: 'The body and its settings' },
    ...(picture
      ? [{ kind: 'picture', text: 'The 3D view', type: 'image/png', bytes: picture } as const]
      : []),
    {
      kind: 'facts',
      facts: {
        ...bodyFacts(body),
        Size: `${bounds.max.map((high, axis) => formatNumber(high - bounds.min[axis])).join(' × ')} m`,
        Regions: regions.map(({ name, area }) => `${name} (${formatNumber(area)} m²)`).join(', '),
        ...(repairs.length > 0 && { Repairs: repairs.map(({ message }) => message).join('. ') }),
        ...settingsFacts(settings),
      },
    },
    ...(leader ? await responseParts(leader) : []),
    ...patternParts(),
    ...useTotals
      .getState()
      .kept.flatMap(({ title, facts, check, warnings }): Part[] => [
        { kind: 'heading', text: 'Totals' },
        { kind: 'text', text: `${title}: ${checkText(check)}.` },
        { kind: 'facts', facts },
        ...warningsOf(warnings),
      ]),
    { kind: 'heading', text: 'The study file' },
    {
      kind: 'text',
      text: 'Save this as a .toml file, and give it to “echolu run” to repeat the work.',
    },
    { kind: 'code', text: study },
  ];
  await replyOf(
    bridge.exportFile(
      `${project.name}-report.html`,
      new TextEncoder().encode(reportHtml(project.name, parts)),
    ),
  );
}
