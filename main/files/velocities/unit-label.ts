// The units that files write beside a motion, such as mm/s, g or (m/s²)/N.
import { METRES_PER_UNIT } from '../../../geometry/units.js';
import type { Motion } from './nodal-motion.js';

export interface UnitLabel {
  motion: Motion;
  /** To metres and seconds. */
  factor: number;
  /** The peak amplitude over the stated one, where the label says which that is. */
  toPeak?: number;
  /** The unit of a transfer function's reference, or nothing. */
  per: string;
}

const LENGTHS: Record<string, number> = {
  ...METRES_PER_UNIT,
  nm: 1e-9,
  pm: 1e-12,
  mil: 2.54e-5,
  inch: METRES_PER_UNIT.in,
  micron: 1e-6,
  meter: 1,
  metre: 1,
};
/** m/s². */
const STANDARD_GRAVITY = 9.80665;
const SECOND = '(?:seconds?|sec|s)';
const LABEL = new RegExp(
  String.raw`^(?:(m?g)(?:n|'?s)?|(ips)|(${Object.keys(LENGTHS).join('|')})(?:s|es)??(?:(/${SECOND}(?:2|/${SECOND})|s-2)|(/${SECOND}|s-1))?)(?:/(.+))?$`,
);
const AMPLITUDES: [RegExp, number][] = [
  [/rms/, Math.SQRT2],
  [/(?:peak|pk|p)-?(?:to)?-?(?:peak|pk|p)\b/, 0.5],
  [/(?:0-)?(?:peak|pk)/, 1],
];

/** Whether a label says that no unit is stated. */
export function isBlank(label: string): boolean {
  return /^\W*(?:none|unknown|eu|)\W*$/i.test(label);
}

/** Nothing, where it is not a unit of motion. */
export function readUnitLabel(label: string): UnitLabel | undefined {
  const spelt = label.normalize('NFKC').toLowerCase().replace('μ', 'u').replace('−', '-');
  const [amplitude = '', toPeak] = AMPLITUDES.find(([word]) => word.test(spelt)) ?? [];
  const plain = spelt.replace(amplitude, '').replace(/[\s()[\]^*·_,.]/g, '');
  const match = LABEL.exec(plain) as (string | undefined)[] | null;
  // Without a slash, "ms" may as well be a time. A density has no amplitude.
  if (!match || /^[cmu]?ms(?!-)|hz/.test(plain)) return undefined;
  const [, gravity, ips, length = 'in', twice, once, per = ''] = match;
  if (gravity)
    return {
      motion: 'acceleration',
      factor: STANDARD_GRAVITY / (gravity === 'g' ? 1 : 1000),
      toPeak,
      per,
    };
  const motion = twice ? 'acceleration' : (once ?? ips) ? 'velocity' : 'displacement';
  return { motion, factor: LENGTHS[length], toPeak, per };
}
