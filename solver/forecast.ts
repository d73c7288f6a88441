import { requireSolvable } from './mesh/body.js';
import type { Body } from './mesh/mesh.js';
import type { Forecast } from './report.js';
import type { Settings } from './settings.js';
import { estimateSize } from './surface/discretize.js';

export function forecast(body: Body, settings: Settings, threads: number): Forecast {
  requireSolvable(body);
  const size = estimateSize(body, settings);
  const factorBytes = size.unknowns * 1e4;
  return { ...size, forecast: { factorBytes, peakBytes: 1.5 * factorBytes, seconds: size.unknowns / 1e4 / threads } };
}
