import { scaledVector, times } from '../../common/complex.js';
import type { Load } from '../../solver/field/load.js';
import { converted, convertedVector } from '../contract/convention.js';
import { numbered, type Axis, type Coordinate } from '../contract/dataset.js';
import { directionCount, unitVector, type Direction } from '../contract/directions.js';
import { formatCount } from '../contract/format.js';
import { wavesOf, type Excitation, type Question } from '../contract/question.js';
import { samplesAt } from './velocity-fit.js';
import { pistonRegions, vibratingRegions } from './sheet-motion.js';
import { conesOf, type Standing } from './drivers/cones.js';
import { byRegion } from '../contract/region-groups.js';

type Driven = Pick<Question, 'excitation' | 'convention'> & Partial<Pick<Question, 'result'>>;

/** The right-hand sides of an excitation, in the solver's convention. */
export function loadsOf(
  sounding: Driven,
  at: Standing & { settings: { frequency: number } },
): Load[] {
  const { excitation, convention } = sounding;
  if (excitation.kind === 'drivers') return conesOf(at, excitation.drivers).map(({ load }) => load);
  if (excitation.kind !== 'vibration') return incidentLoads(sounding);
  const { velocities, pistons, field, forces, pressures } = excitation;
  return [
    {
      kind: 'vibration',
      velocities: vibratingRegions(at.body, velocities, pistons).map(({ gain, ...each }) => ({
        ...each,
        velocity: times(converted(each.velocity, convention), { re: gain, im: 0 }),
      })),
      pistons:
        pistons &&
        pistonRegions(at.body, pistons, velocities).map(({ gain, ...each }) => ({
          ...each,
          velocity: scaledVector(convertedVector(each.velocity, convention), gain),
        })),
      forces: forces?.map((each) => ({ ...each, force: convertedVector(each.force, convention) })),
      pressures:
        pressures &&
        byRegion(at.body, pressures).map((each) => ({
          ...each,
          pressure: converted(each.pressure, convention),
        })),
      samples: field && samplesAt(at.body, field, at.settings.frequency),
    },
  ];
}

/** Those that send sound toward the body. */
export function incidentLoads({ excitation, convention, result }: Driven): Load[] {
  if (excitation.kind === 'planeWaves')
    return wavesOf(excitation).map((each) => ({
      kind: 'planeWave',
      direction: unitVector(each),
    }));
  if (excitation.kind !== 'pointSources') return [];
  // Each source is one measurement, and its strength is divided out.
  if (result?.kind === 'impulseResponses')
    return excitation.sources.map(({ position }) => ({
      kind: 'pointSources',
      sources: [{ position, strength: { re: 1, im: 0 } }],
    }));
  const sources = excitation.sources.map((each) => ({
    ...each,
    strength: converted(each.strength, convention),
  }));
  return [{ kind: 'pointSources', sources }];
}

export function angles(prefix: string, directions: Direction[]): Coordinate[] {
  return (['azimuth', 'elevation'] as const).map((angle) =>
    numbered(
      prefix + angle,
      'deg',
      directions.map((each) => each[angle]),
    ),
  );
}

export function sourceAxis(directions: Direction[]): Axis {
  return { name: 'drive', coordinates: angles('source_', directions) };
}

/** Of the plane waves that are answered one by one. */
export function waveCount(excitation: Excitation): number {
  if (excitation.kind !== 'planeWaves') return 0;
  const { directions } = excitation;
  return Array.isArray(directions) ? directions.length : directionCount(directions);
}

/** The objection of a result that has no axis for its drives. */
export function forOneWave({ excitation }: Pick<Question, 'excitation'>): string | false {
  const waves = waveCount(excitation);
  return waves > 1 && `A field is for one plane wave, not ${formatCount(waves)}.`;
}
