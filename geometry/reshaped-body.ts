import type { Body, Finding } from './mesh.js';

/** `body` with more findings at the end of its repairs. */
export function withRepairs(body: Body, ...findings: Finding[]): Body {
  return { ...body, report: { ...body.report, repairs: [...body.report.repairs, ...findings] } };
}

/** `reshaped` in the place of `original`, whose repairs it inherits. */
export function reshapedBody(original: Body, reshaped: Body, finding: Finding): Body {
  const repairs = [...original.report.repairs, finding, ...reshaped.report.repairs];
  return { ...original, ...reshaped, report: { ...original.report, ...reshaped.report, repairs } };
}

export function metresText(metres: number): string {
  return `${Number(metres.toPrecision(3))} m`;
}
