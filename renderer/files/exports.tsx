import type { SurfaceFormat } from '../../main/contract/body.js';
import { stemOf } from '../../main/contract/results.js';
import type { Download, RequestOf } from '../../main/contract/requests.js';
import type { Format } from '../../main/contract/study.js';
import { figureOf } from '../datasets/dataset-chart.js';
import { differenceDataset, lobesOf, type Plot } from '../datasets/plot.js';
import { ask, Dialog } from '../dialogs/dialog.js';
import { figurePng, figureSvg } from '../plots/figure.js';
import { fetchPlot, selectionOf } from '../results/shown-plot.js';
import { leadingResult, useShown } from '../results/shown-results.js';
import { livePatternQuestion } from '../solve/live-probe.js';
import { appState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { settleSettings } from '../store/settings.js';
import { useTheme } from '../theme/theme.js';
import { stillPicture } from '../view/still-picture.js';

async function save({ name, bytes }: Download): Promise<void> {
  await replyOf(bridge.exportFile(name, bytes));
}

export function saveText(name: string, text: string): Promise<void> {
  return save({ name, bytes: new TextEncoder().encode(text) });
}

function exportOptions(): Pick<RequestOf<'exportResult'>, 'convention' | 'errors'> {
  return { convention: currentConvention(), errors: useErrorColumn.getState().errors };
}

/** The output on screen of the last ticked result, or else the difference that is drawn. */
export async function exportResult(format: Format): Promise<void> {
  const [lead, shown] = [leadingResult(appState()), useShown.getState()];
  if (!lead) throw new Error('Tick a result to export it.');
  const { index, key } = selectionOf(appState(), shown);
  const plot = key in shown.choices && shown.choices[key].isDifference && (await fetchPlot(shown));
  const isUnfinished = plot && plot.series.some((own) => own.isUnfinished);
  const name = `${lead.name} difference${isUnfinished ? ' unfinished' : ''}`;
  await save(
    plot && plot.isDifference
      ? await request('exportCurves', { name, dataset: differenceDataset(plot) })
      : await request('exportResult', { id: lead.id, index, format, ...exportOptions() }),
  );
}

export async function exportPlot(onScreen: Plot, format: 'png' | 'svg'): Promise<void> {
  const plot = onScreen.series.some(({ dataset }) => dataset.isPreview)
    ? await fetchPlot(useShown.getState(), useTheme.getState())
    : onScreen;
  if (!plot) return;
  const lead = leadingResult(appState());
  const output = lead?.outputs.at(selectionOf(appState(), useShown.getState()).index);
  const stem = stemOf(plot.lead.name, lead && lead.outputs.length > 1 ? (output?.title ?? '') : '');
  await exportImage(
    `${stem}.${format}`,
    plot.form === 'balloon'
      ? await stillPicture({ theme: useTheme.getState(), lobes: lobesOf(plot) })
      : (format === 'png' ? figurePng : figureSvg)(figureOf(plot)),
  );
}

export async function exportSurface(format: SurfaceFormat, isRefined: boolean): Promise<void> {
  await settleSettings();
  const bytes = await request('exportSurface', { format, isRefined });
  await save({
    name: `${appState().project.name}-${isRefined ? 'refined' : 'repaired'}.${format}`,
    bytes,
  });
}

/** For the study of a result, or else of the settings on screen with their live pattern. */
export function studyRequest(id = leadingResult(appState())?.id): RequestOf<'getStudy'> {
  const hasPattern = id === undefined && !appState().settings.interior;
  return { id, question: hasPattern ? livePatternQuestion() : undefined, ...exportOptions() };
}

export async function exportStudy(): Promise<void> {
  await settleSettings();
  const { name, text } = await request('getStudy', studyRequest());
  await saveText(name, text);
}

/** `ending` follows the project's name. */
export async function exportImage(
  ending: string,
  image: Uint8Array | Promise<Uint8Array> | undefined,
): Promise<void> {
  if (!image) throw new Error('There is nothing to export yet.');
  await save({ name: `${appState().project.name}-${ending}`, bytes: await image });
}

/** Shows the text too, because a browser may refuse the clipboard. */
export async function copyCommand(): Promise<void> {
  await settleSettings();
  const text = await request('getCommand', studyRequest());
  const isCopied = await navigator.clipboard.writeText(text).then(
    () => true,
    () => false,
  );
  await ask((answer) => (
    <Dialog title="Command line">
      <p>{isCopied ? 'Copied to the clipboard.' : 'Select the text and copy it.'}</p>
      <textarea className="field" aria-label="Command" readOnly value={text} />
      <div className="dialog-actions">
        <button className="button primary" onClick={() => answer()}>
          Close
        </button>
      </div>
    </Dialog>
  ));
}
