import { DEFAULT_REGION, quotedList } from './edit-mesh.js';
import type { Body, BodyReport, Finding } from './mesh.js';
import { ENCLOSED } from './spaces/nesting.js';

export const REMOVED_REGIONS = 'removed-regions';
const MOST_NAMED = 10;

/** The named regions that a change of shape took away unasked. */
export function removedRegions({ report }: Body): string[] {
  return report.repairs.flatMap(({ regions = [] }) => regions);
}

/** A finding for the named regions of `before` that `after` lacks, if there are any. `cause` is what took them. */
export function removalFindings(before: string[], after: string[], cause: string): Finding[] {
  const kept = new Set([DEFAULT_REGION, ...after]);
  const regions = before.filter((name) => !kept.has(name));
  if (regions.length === 0) return [];
  const message = `${cause} removed the whole of ${regions.length > 1 ? 'the regions' : 'the region'} ${quotedList(regions, MOST_NAMED)}`;
  return [{ kind: REMOVED_REGIONS, message, count: regions.length, regions }];
}

/** `body` with more findings at the end of its repairs. */
export function withRepairs(body: Body, ...findings: Finding[]): Body {
  return { ...body, report: { ...body.report, repairs: [...body.report.repairs, ...findings] } };
}

/** The nesting is found anew for each shape, and is said once. */
export function inheritedRepairs(
  before: BodyReport,
  done: Finding[],
  after: BodyReport,
): Finding[] {
  return [...before.repairs.filter(({ kind }) => kind !== ENCLOSED), ...done, ...after.repairs];
}

/** `reshaped` in the place of `original`, whose repairs it inherits. */
export function reshapedBody(original: Body, reshaped: Body, ...findings: Finding[]): Body {
  const repairs = inheritedRepairs(original.report, findings, reshaped.report);
  return {
    ...original,
    ...reshaped,
    report: {
      ...original.report,
      nesting: undefined,
      junctions: undefined,
      ...reshaped.report,
      repairs,
    },
  };
}

export function metresText(metres: number): string {
  return `${Number(metres.toPrecision(3))} m`;
}
