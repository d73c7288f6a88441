// What is known of a question's values over frequency, whichever frequencies are solved.
import { complexArray, complexAt, polar, times } from '../../../common/complex.js';
import { between, boundsOf } from '../../../geometry/vector.js';
import { patternFloor } from '../../../solver/check/lobes.js';
import { weakerOf } from '../../../solver/check/pressures.js';
import { withWallImages } from '../../../solver/layout/arrangement.js';
import { sizesOf, type Dataset, type Quantity } from '../../contract/dataset.js';
import type { Question } from '../../contract/question.js';
import { hasFloor } from '../../observables/floor.js';
import type { Surroundings } from '../../observables/observable.js';
import { scalesOver, type ScalesAt } from '../../observables/scales.js';
import { crossingTime, sourceRanges, travelPaths } from '../../observables/travel.js';
import { directSoundOf, type DirectSound } from './direct-sound.js';

/** A small absorption is judged against this share of what is scattered or radiated. */
const LEAST_SHARE_OF_FIRST = 0.1;

export interface Traits {
  /** Complex values times the phase of their `travelPaths` at a frequency. A negative one takes it out. */
  delayed: (values: Float64Array, frequency: number) => Float64Array;
  direct?: DirectSound;
  /** By quantity: what the error of each value is relative to, as in the check of a single answer. */
  scalesOf: (quantities: Quantity[], frequency: number) => Float64Array[];
}

/** `like` is the question's dataset at any frequency. */
export function traitsOf(question: Question, like: Dataset, surroundings: Surroundings): Traits {
  const ownScales = scalesOver(like.axes, surroundings);
  const isFloored = hasFloor(question, like);
  const scalesAt: ScalesAt = (sizes, frequency) => {
    if (like.quantities[0].role === 'pattern')
      return sizes.fill(sizes.reduce((a, b) => Math.max(a, b)));
    const floor = isFloored ? patternFloor(sizes) : 0;
    return ownScales(sizes, frequency).map((scale) => Math.max(scale, floor));
  };
  const paths = travelPaths(like, question.excitation, surroundings.bounds);
  return {
    delayed(values, frequency) {
      const wavenumber = (2 * Math.PI * frequency) / surroundings.soundSpeed;
      return complexArray(paths.length, (at) =>
        times(complexAt(values, at), polar(1, wavenumber * paths[at])),
      );
    },
    direct: directSoundOf(question, like, surroundings),
    scalesOf(quantities, frequency) {
      const [first] = quantities;
      const whole = quantities.find(({ role }) => role === 'total');
      const judgedSizes = (quantity: Quantity): Float64Array =>
        quantity === first && whole?.isComplex
          ? weakerOf(first.values, whole.values)
          : sizesOf(quantity);
      const firstSizes = judgedSizes(first);
      return quantities.map((quantity) => {
        if (quantity === first) return scalesAt(firstSizes, frequency);
        const share = quantity.unit === first.unit && !quantity.role ? LEAST_SHARE_OF_FIRST : 0;
        const sizes = judgedSizes(quantity).map((size, row) =>
          Math.max(size, share * firstSizes[row]),
        );
        return scalesAt(sizes, frequency);
      });
    },
  };
}

/** In seconds: how much earlier or later than by `travelPaths` the sound that is fitted can come. */
export function echoTime({ excitation, result }: Question, surroundings: Surroundings): number {
  const { bounds, soundSpeed, walls = [] } = surroundings;
  if (excitation.kind !== 'pointSources') return crossingTime(surroundings);
  if ('points' in result || 'slice' in result || 'receivers' in result) {
    const [nearest, farthest] = sourceRanges(excitation, between(bounds.min, bounds.max, 0.5));
    return crossingTime(surroundings) + (farthest - nearest) / (2 * soundSpeed);
  }
  // A power or an orbit has the sources' own sound within it.
  const places = excitation.sources.flatMap(({ position }) => position);
  const all = withWallImages(boundsOf([...bounds.min, ...bounds.max, ...places]), walls);
  return crossingTime({ bounds: all, soundSpeed });
}
