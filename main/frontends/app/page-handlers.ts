import type { Forms } from '../../contract/page.js';
import type { RequestOf } from '../../contract/requests.js';
import type { Handlers } from './handler.js';
import { settingsFor } from './material-handlers.js';
import { catchUp } from './results/following.js';
import { sameSettings, type Workbench } from './workbench.js';

const LABELS: Partial<Record<keyof Forms, string>> = {
  convention: 'the time convention',
  excitation: 'the source',
  velocityFile: 'the source',
  modeFile: 'the dry modes',
  response: 'the response’s form',
  sweep: 'the sweep’s form',
  matrix: 'the matrix',
  points: 'the points',
  job: 'the job',
  physics: 'a setting',
  slice: 'the slice',
  spaceCut: 'the cut',
  plot: 'the plot',
  errorColumn: 'the column of errors',
};

async function setPage(
  bench: Workbench,
  { forms: { panels, ...forms } = {}, settings: given, ...origin }: RequestOf<'setPage'>,
): Promise<void> {
  if (panels) bench.follow({ panels });
  const { body } = bench.work;
  const settings =
    given && body && (body.report.groups ?? body.report.materials)
      ? settingsFor(body, given, bench.work)
      : given;
  if (settings && !sameSettings(settings, bench.work.settings))
    bench.edit({ settings }, 'a setting', origin);
  const key = Object.keys(forms).at(0) as keyof Forms | undefined;
  if (origin.gesture === undefined) bench.follow(forms);
  else if (key) bench.edit({ forms }, LABELS[key] ?? 'the view', origin);
  if (settings ?? forms.excitation) await catchUp(bench, origin.gesture);
}

/** The step may be older than the response that follows the drivers. */
function step(bench: Workbench, direction: 'undo' | 'redo'): Promise<void> {
  bench.step(direction);
  return catchUp(bench);
}

export const pageHandlers = {
  getPage: ({ work }) => work.forms,
  setPage,
  undo: (bench) => step(bench, 'undo'),
  redo: (bench) => step(bench, 'redo'),
} satisfies Partial<Handlers>;
