import type { Body, BodyReport, Finding } from './mesh.js';
import { ENCLOSED } from './repair/nesting.js';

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
export function reshapedBody(original: Body, reshaped: Body, finding: Finding): Body {
  const repairs = inheritedRepairs(original.report, [finding], reshaped.report);
  return {
    ...original,
    ...reshaped,
    report: { ...original.report, nesting: undefined, ...reshaped.report, repairs },
  };
}

export function metresText(metres: number): string {
  return `${Number(metres.toPrecision(3))} m`;
}
