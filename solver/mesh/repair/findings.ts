import type { Vector } from '../../vector.js';
import type { Finding } from '../mesh.js';

/** "1 triangle", "2 triangles". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** A list of one finding, or of none when the count is zero. */
export function findingIfAny(
  kind: string,
  count: number,
  message: string,
  location?: Vector,
): Finding[] {
  return count > 0 ? [{ kind, message, count, ...(location && { location }) }] : [];
}
