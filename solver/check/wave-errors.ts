// The error to expect of the factors' own far field, from the probing waves that came from nearby.
import type { WaveProbe } from '../report.js';
import { dot, pointAt, type Vector } from '../../geometry/vector.js';
import { median } from './value-errors.js';

/** A probe's weight falls to a quarter where 1 − cos of the angle to it reaches this. */
const REACH = 0.1;
/** An error varies about its local mean, and more over a pattern than its median shows. */
const ECHO_MARGIN = 1.2;
const PATTERN_MARGIN = 2;

/** In metres, for amplitudes of these sizes: source by source or, without receivers, for each echo. */
export function expectedErrors(
  probes: WaveProbe[],
  sources: Float64Array,
  receivers: Float64Array | undefined,
  sizes: Float64Array,
): Float64Array {
  const medianOf = (value: (probe: WaveProbe) => number): number =>
    median(Float64Array.from(probes, value));
  // A glint far stronger than any probe's echo is wrong in proportion.
  const share = Math.min(
    medianOf(({ echo, echoError }) => echoError / (echo || Infinity)),
    medianOf(({ forward, forwardError }) => forwardError / (forward || Infinity)),
  );
  const leastEcho = medianOf(({ echoError }) => echoError) / 2;
  const width = receivers ? receivers.length / 3 : 1;
  const errors = new Float64Array(sizes.length);
  for (let source = 0; 3 * source < sources.length; source++) {
    const direction = pointAt(sources, source);
    const near = (key: 'echoError' | 'patternError' | 'forwardError'): number =>
      meanNear(probes, direction, key);
    const echo = ECHO_MARGIN * Math.max(near('echoError'), leastEcho);
    const [aside, ahead] = receivers
      ? [PATTERN_MARGIN * near('patternError'), near('forwardError')]
      : [0, 0];
    for (let receiver = 0, at = width * source; receiver < width; receiver++, at++) {
      const cosine = receivers ? dot(direction, pointAt(receivers, receiver)) : 1;
      errors[at] = Math.max(aside, cosine > 0 ? echo * cosine : -ahead * cosine, share * sizes[at]);
    }
  }
  return errors;
}

/** Geometric, so that one broadside glint does not set the error of every direction. */
function meanNear(
  probes: WaveProbe[],
  direction: Vector,
  key: 'echoError' | 'patternError' | 'forwardError',
): number {
  let [sum, total] = [0, 0];
  for (const probe of probes) {
    const weight = 1 / (REACH + 1 - dot(direction, probe.direction)) ** 2;
    sum += weight * Math.log(probe[key] || Number.MIN_VALUE);
    total += weight;
  }
  return Math.exp(sum / total);
}
