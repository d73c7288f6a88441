import type { Remedy } from '../common/input-error.js';
import type { Finding } from './mesh.js';

const settings = new Map<string, Remedy['setting']>([
  ['hole', 'fillHoles'],
  ['non-manifold-edges', 'unite'],
  ['overlap', 'unite'],
]);

/** The change of shape that may mend a problem. */
export function remedyFor({ kind }: Finding): Remedy | undefined {
  const setting = settings.get(kind);
  return setting && { setting };
}
