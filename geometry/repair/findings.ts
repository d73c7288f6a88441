import type { Vector } from '../vector.js';
import type { Finding } from '../mesh.js';
import { groupBy } from '../../common/group-by.js';

/** "1 triangle", "2 triangles". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Per kind of problem. A scan can have a hundred thousand holes. */
const MOST_PLACES = 100;

/** The first findings of each kind, then one that counts the rest. */
export function bounded(findings: Finding[]): Finding[] {
  return [...groupBy(findings, ({ kind }) => kind)].flatMap(([kind, all]) => {
    const rest = Math.max(0, all.length - MOST_PLACES);
    const message = `The same problem occurs in ${counted(rest, 'more place')}`;
    return [
      ...all.slice(0, MOST_PLACES),
      ...findingIfAny(kind, rest, message, all.at(-1)?.location),
    ];
  });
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
