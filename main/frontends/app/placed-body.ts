import type { Body } from '../../../geometry/mesh.js';
import { remembered } from '../../contract/remembered.js';
import type { Study } from '../../contract/study.js';
import { solvableStudy } from '../../study/solvable.js';
import type { Workbench } from './workbench.js';

export type Placed = Pick<Study, 'body' | 'settings'>;

const lastOf = remembered<Body, { settings?: object; placed?: Placed }>(() => ({}));

/** The present body and settings as a run takes them. Plates are thickened once, and not at each step of a drag. */
export async function placedBody(bench: Workbench): Promise<Placed> {
  const [body, { settings }] = [bench.requireBody(), bench.work];
  const last = lastOf(body);
  if (last.placed && last.settings === settings) return last.placed;
  const placed = await solvableStudy({ body, settings }, bench.errands);
  Object.assign(last, { settings, placed });
  return placed;
}
