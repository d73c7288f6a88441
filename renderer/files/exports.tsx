import type { SurfaceFormat } from '../../main/contract/body.js';
import { ask, Dialog } from '../dialogs/dialog.js';
import { appState } from '../store/app-state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';
import { useErrorColumn } from '../store/error-column.js';
import { settleSettings } from '../store/settings.js';
import { livePatternQuestion } from '../solve/excitation.js';

export async function exportCsv(id: number): Promise<void> {
  const { name, bytes } = await request('exportCsv', {
    id,
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
  await replyOf(bridge.exportFile(name, bytes));
}

export async function exportSurface(format: SurfaceFormat, isRefined: boolean): Promise<void> {
  await settleSettings();
  const bytes = await request('exportSurface', { format, isRefined });
  const name = `${appState().project.name}-${isRefined ? 'refined' : 'repaired'}.${format}`;
  await replyOf(bridge.exportFile(name, bytes));
}

/** The study of a response, or else of the present frequency and its kept results. */
export async function studyTextOf(key?: string): Promise<string> {
  await settleSettings();
  const { results, settings } = appState();
  const hasResults = results.some(({ frequency }) => frequency === settings.frequency);
  return request('getStudy', {
    key,
    question: hasResults || key ? undefined : livePatternQuestion(),
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
}

export async function exportStudy(key?: string): Promise<void> {
  await replyOf(
    bridge.exportFile(
      `${appState().project.name}.toml`,
      new TextEncoder().encode(await studyTextOf(key)),
    ),
  );
}

/** `ending` follows the project's name. */
export async function exportImage(
  ending: string,
  image: Uint8Array | Promise<Uint8Array> | undefined,
): Promise<void> {
  if (!image) throw new Error('There is nothing to export yet.');
  await replyOf(bridge.exportFile(`${appState().project.name}-${ending}`, await image));
}

/** Shows the text too, because a browser may refuse the clipboard. */
export async function copyCommand(result: number | undefined): Promise<void> {
  await settleSettings();
  const { text } = await request('getCommand', {
    result,
    convention: currentConvention(),
    ...useErrorColumn.getState(),
  });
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
