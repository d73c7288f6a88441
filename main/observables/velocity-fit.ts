// Lays a field of velocities on a body, and says how well the two fit.
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { regionsNamed } from '../../geometry/region-groups.js';
import { formatLength } from '../../geometry/format-length.js';
import { sum } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { coveredShares, placePoints, type Placement } from '../../geometry/scattered/placement.js';
import { PointTree } from '../../geometry/scattered/point-tree.js';
import { SurfaceSamples } from '../../geometry/scattered/surface-samples.js';
import { METRES_PER_UNIT, UNITS } from '../../geometry/units.js';
import { boundsOf, distance, pointAt } from '../../geometry/vector.js';
import type { VelocitySamples } from '../../solver/field/load.js';
import { sampledVelocity } from '../../solver/field/vibration.js';
import { percentText } from '../contract/check.js';
import { formatCount, formatFrequency, formatSpan } from '../contract/format.js';
import type { VelocityField } from '../contract/velocity-field.js';
import { onWholeBody } from './mirrored-field.js';

/** With more of its points than this in the open, a field is another body's. */
const MOST_OUTSIDE = 0.1;
/** A region that is covered this far moves all over. */
const WHOLLY_COVERED = 0.8;
/** Files give a frequency to about six digits. */
const SAME_FREQUENCY = 2e-5;
/** Leaving a point out doubles the gap, which makes the error several times what it truly is. */
const LARGEST_MISS = 0.1;
const POINTS_LEFT_OUT = 200;

interface Fit extends Omit<VelocitySamples, 'values'> {
  body: Body;
  placement: Placement;
  shares: number[];
}

const fits = new WeakMap<VelocityField, Fit>();

/** Linear between the file's frequencies. Refuses one beyond them, and a field of another body. */
export function samplesAt(body: Body, given: VelocityField, frequency: number): VelocitySamples {
  return samplesBetween(body, given, bracket(given, frequency));
}

/** A share of the way from one of the field's shapes to another. */
export function samplesBetween(
  body: Body,
  given: VelocityField,
  [below, above, share]: ReturnType<typeof bracket>,
): VelocitySamples {
  const { field, mirrored } = onWholeBody(body, given);
  const { points, normals, coverage, depth, placement } = fitOf(body, field);
  const width = 2 * field.components;
  const stride = (width * field.points.length) / 3;
  const values = new Float64Array(width * placement.kept.length).map((_, at) => {
    const place = width * placement.kept[Math.floor(at / width)] + (at % width);
    return (
      (1 - share) * field.values[below * stride + place] +
      share * field.values[above * stride + place]
    );
  });
  return { points, normals, coverage, depth, values, mirrored };
}

/** How the field lies on the body, for a study at these rising frequencies. */
export function fitReport(
  body: Body,
  given: VelocityField,
  frequencies: number[],
  isBanded = false,
): { notes: string[]; warnings: string[] } {
  const { field } = onWholeBody(body, given);
  const { placement, coverage, shares } = fitOf(body, field);
  const { kept, gaps } = placement;
  const between = frequencies.filter((frequency) => bracket(field, frequency)[2] > 0).length;
  const moving = body.mesh.regionNames.flatMap((name, region) =>
    coverage[region] === 'none' ? [] : { name: JSON.stringify(name), region },
  );
  const covered = moving
    .slice(0, 10)
    .map(({ name, region }) => `${Math.round(100 * shares[region])} % of ${name}`);
  const miss = leftOutMiss(samplesAt(body, given, frequencies[frequencies.length - 1]), placement);
  const warnings = moving
    .filter(({ region }) => coverage[region] === 'part')
    .map(
      ({ name }) =>
        `The velocities cover only part of region ${name}, and the rest of it stands still. Give that part a region of its own for a sharp border.`,
    );
  warnings.push(...(field.warnings ?? []).map((predicate) => `${field.file} ${predicate}`));
  const notes = [field.note];
  if (between > 0 && isBanded)
    notes.push('Each band is the mean of a spectrum that is linear between those frequencies.');
  if (between > 0 && !isBanded)
    warnings.push(
      `${field.file} lacks ${between} of the frequencies. Its velocities are interpolated there, which misses any resonance of the structure between its own.`,
    );
  if (miss > LARGEST_MISS)
    warnings.push(
      `The points of ${field.file} are too far apart for its pattern: one that is left out is missed by ${percentText(miss)}. The stated error does not include that.`,
    );
  const fit =
    `${formatCount(kept.length)} of its points lie on the surface, ${formatLength(sum(gaps) / gaps.length)} from it on average and ${formatLength(gaps.reduce((a, b) => Math.max(a, b)))} at most. ` +
    `They cover ${covered.join(', ')}. A point that is left out is predicted within ${percentText(miss)}.`;
  return { notes: [...notes, fit], warnings };
}

function bracket(
  { frequencies, file }: VelocityField,
  frequency: number,
): [below: number, above: number, share: number] {
  if (frequencies.length === 0) return [0, 0, 0];
  const misses = frequencies.map((own) => Math.abs(own / frequency - 1));
  const same = misses.indexOf(misses.reduce((a, b) => Math.min(a, b)));
  if (misses[same] < SAME_FREQUENCY) return [same, same, 0];
  const above = frequencies.findIndex((own) => own > frequency);
  if (above <= 0)
    throw new InputError(
      `The velocities of ${file} are for ${formatSpan(frequencies)}, and not for ${formatFrequency(frequency)}.`,
    );
  return [
    above - 1,
    above,
    (frequency - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1]),
  ];
}

function fitOf(body: Body, field: VelocityField): Fit {
  const known = fits.get(field);
  if (known?.body === body) return known;
  const placement = placePoints(body, field.points);
  const { kept, regions, outside, depth } = placement;
  if (kept.length === 0 || outside > (MOST_OUTSIDE * field.points.length) / 3)
    throw otherBody(body, field, placement);
  const points = Float64Array.from(kept.flatMap((index) => pointAt(field.points, index)));
  const normals = field.components === 1 ? placement.normals : undefined;
  const shares = coveredShares(body, new SurfaceSamples(points, normals), depth);
  // Points on the rim of one region spill over into the next, which must not move for that.
  const tree = new PointTree(points);
  const inner = new Set(
    regions.filter((region, at) =>
      tree.nearest(pointAt(points, at), 9).every(({ index }) => regions[index] === region),
    ),
  );
  const chosen =
    field.region === undefined
      ? undefined
      : regionsNamed(body.report, field.region).map((name) =>
          regionIndex(body.mesh.regionNames, name),
        );
  const coverage = shares.map((share, region): Fit['coverage'][number] => {
    if (chosen?.includes(region) === false || share === 0) return 'none';
    if (share >= WHOLLY_COVERED) return 'whole';
    return chosen !== undefined || inner.has(region) ? 'part' : 'none';
  });
  if (coverage.every((each) => each === 'none'))
    throw new InputError(
      `The velocities of ${field.file} do not cover ${field.region === undefined ? 'any region of the body' : `region ${JSON.stringify(field.region)}`}.`,
    );
  const fit = { body, placement, points, normals, coverage, depth, shares };
  fits.set(field, fit);
  return fit;
}

function otherBody(
  { report: { bounds } }: Body,
  field: VelocityField,
  { kept, outside }: Placement,
): InputError {
  const own = boundsOf(field.points);
  const [size, wanted] = [distance(own.min, own.max), distance(bounds.min, bounds.max)];
  const fault =
    kept.length === 0
      ? 'none of its points lies on the surface'
      : `${formatCount(outside)} of its ${formatCount(field.points.length / 3)} points lie away from the surface`;
  const unit =
    size > 2 * wanted && !field.unit
      ? UNITS.filter((each) => size * METRES_PER_UNIT[each] < 1.1 * wanted).sort(
          (a, b) => METRES_PER_UNIT[b] - METRES_PER_UNIT[a],
        )[0]
      : undefined;
  return new InputError(
    `${field.file} is not for this body: ${fault}. It is ${formatLength(size)} across, and the body ${formatLength(wanted)}.`,
    unit && { setting: 'velocityUnit', value: unit },
  );
}

/** The relative error of the normal velocity at points that the interpolation does not see. */
function leftOutMiss(samples: VelocitySamples, { normals }: Placement): number {
  const surface = new SurfaceSamples(samples.points, samples.normals);
  const count = samples.points.length / 3;
  let [missed, whole] = [0, 0];
  for (let index = 0; index < count; index += Math.ceil(count / POINTS_LEFT_OUT)) {
    const normal = pointAt(normals, index);
    const own = sampledVelocity(samples, { indices: [index], weights: [1] }, normal);
    const { re, im } = sampledVelocity(
      samples,
      surface.stencilAt(pointAt(samples.points, index), normal, index),
      normal,
    );
    missed += (re - own.re) ** 2 + (im - own.im) ** 2;
    whole += own.re ** 2 + own.im ** 2;
  }
  return Math.sqrt(missed / (whole || 1));
}
