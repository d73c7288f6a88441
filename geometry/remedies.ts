import type { Remedy } from '../common/input-error.js';
import type { Finding } from './mesh.js';

const settings = new Map<string, Remedy['setting']>([
  ['hole', 'fillHoles'],
  ['non-manifold-edges', 'unite'],
  ['overlap', 'unite'],
  ['no-volume', 'thicken'],
]);

/** The change of shape that may mend a problem. */
export function remedyFor({ kind, mirrors }: Finding): Remedy | undefined {
  if (mirrors) return { setting: 'mirror', value: mirrors.join() };
  const setting = settings.get(kind);
  return setting && { setting, ...(setting === 'thicken' && { value: 'auto' }) };
}
