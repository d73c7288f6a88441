// A report of the ticked results. Each has the body, the settings and the study that made it.
import { checkText } from '../../main/contract/check.js';
import { formatNumber } from '../../main/contract/format.js';
import type { ResultState, Shown } from '../../main/contract/results.js';
import { bodyFacts, settingsFacts, withoutTags } from '../../main/contract/study-facts.js';
import { figureOf, placeText } from '../datasets/dataset-chart.js';
import { lobesOf, tableOf, type Plot } from '../datasets/plot.js';
import { saveText, studyRequest } from '../files/exports.js';
import type { Palette } from '../plots/chart-style.js';
import { figureSvg } from '../plots/figure.js';
import { fetchPlot } from '../results/shown-plot.js';
import { leadingResult, shownResults, useShown } from '../results/shown-results.js';
import { standingText } from '../results/standing-text.js';
import { appState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { settleSettings } from '../store/settings.js';
import { stillPicture } from '../view/still-picture.js';
import { reportHtml, type Part } from './report-page.js';

const PAPER: Palette = {
  surface: '#ffffff',
  border: '#d5dae1',
  text: '#1a212b',
  muted: '#545f6e',
  font: 'Helvetica, Arial, sans-serif',
};

/** Without WebGL, the report goes without it. */
async function scenePart(
  text: string,
  scene: Omit<Parameters<typeof stillPicture>[0], 'theme'>,
  regions?: string[],
): Promise<Part[]> {
  const bytes = await stillPicture({ ...scene, theme: 'light' }, regions).catch(() => undefined);
  return bytes ? [{ kind: 'picture', text, type: 'image/png', bytes }] : [];
}

async function plotParts(plot: Plot): Promise<Part[]> {
  const { form, title, lead, series } = plot;
  const verdict = ({ name, dataset }: Plot['lead']): Part => ({
    kind: 'text',
    text: `${[name, placeText(plot)].filter(Boolean).join(', at ')}: ${checkText(dataset.check)}.`,
  });
  if (form === 'table')
    return series.flatMap((own): Part[] => [
      verdict(own),
      { kind: 'facts', facts: tableOf(plot, own) },
    ]);
  if (form === 'balloon')
    return [...(await scenePart(`Balloon: ${title}`, { lobes: lobesOf(plot) })), verdict(lead)];
  const figure = figureOf(plot, PAPER);
  const text = [title, figure.note, ...figure.legend.map(({ name }) => name)]
    .filter(Boolean)
    .join('. ');
  return [{ kind: 'picture', text, type: 'image/svg+xml', bytes: figureSvg(figure) }];
}

/** Each output as it was last plotted, with whatever else is ticked laid over it. */
async function outputParts({ outputs }: ResultState, shown: Shown): Promise<Part[]> {
  const parts: Part[] = [];
  for (const [output, { title }] of outputs.entries()) {
    const plot = await fetchPlot({ ...shown, output });
    if (!plot) continue;
    const warnings = new Set(plot.series.flatMap(({ dataset }) => dataset.warnings));
    parts.push(
      { kind: 'heading', text: title },
      ...(await plotParts(plot)),
      ...[...warnings].map((text) => ({ kind: 'warning', text }) as const),
    );
  }
  return parts;
}

/** Of a result, or else of the body and the settings on screen. */
async function studyParts(result?: ResultState): Promise<Part[]> {
  const { body: present, settings } = appState();
  const body = await request('getBodyOf', { id: result?.id });
  const facts = result?.facts ?? { ...(present && bodyFacts(present)), ...settingsFacts(settings) };
  const { bounds, regions = [], repairs = [] } = body?.report ?? {};
  const names = regions.map(({ name }) => name);
  const parts: Part[] = [
    { kind: 'heading', text: result ? `The study of ${result.name}` : 'The body and its settings' },
    ...(result
      ? [{ kind: result.isComplete ? 'text' : 'warning', text: standingText(result) } as const]
      : []),
    ...(body ? await scenePart(`The body: ${facts.Body}`, { mesh: body.mesh }, names) : []),
    {
      kind: 'facts',
      facts: {
        ...Object.fromEntries(Object.entries(facts).map(([key, text]) => [key, withoutTags(text)])),
        ...(bounds && {
          Size: `${bounds.max.map((high, axis) => formatNumber(high - bounds.min[axis])).join(' × ')} m`,
          Regions: regions.map(({ name, area }) => `${name} (${formatNumber(area)} m²)`).join(', '),
        }),
        ...(repairs.length > 0 && { Repairs: repairs.map(({ message }) => message).join('. ') }),
      },
    },
  ];
  if (result?.hasStudy === false) return parts;
  const { text } = await request('getStudy', { ...studyRequest(result?.id), isPortable: true });
  return [
    ...parts,
    {
      kind: 'text',
      text: 'Save this as a .toml file, and give it to “echolu run” to repeat the work.',
    },
    { kind: 'code', text },
  ];
}

export async function writeReport(): Promise<void> {
  await settleSettings();
  const [state, shown] = [appState(), useShown.getState()];
  const { project, version } = state;
  const [lead, results] = [leadingResult(state), shownResults(state)];
  const parts: Part[] = [
    {
      kind: 'text',
      text: `Written by EchoLU ${version}, on ${new Date().toISOString().slice(0, 10)}. Phases are for ${currentConvention() === 'physics' ? 'e^(−iωt)' : 'e^(+jωt)'}. A band about a curve is its estimated error.`,
    },
    ...(lead ? await outputParts(lead, shown) : await studyParts()),
  ];
  for (const result of results.filter(({ facts }) => 'Body' in facts))
    parts.push(...(await studyParts(result)));
  await saveText(`${project.name}-report.html`, reportHtml(project.name, parts));
}
