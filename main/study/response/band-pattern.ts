// The loudest direction of a band is that of its mean pattern, and of none of its frequencies.
import { complexArray, complexAt, joined, polar, times } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import { boundsOf, distance, dot, pointAt, type Vector } from '../../../geometry/vector.js';
import {
  loudestDirection,
  MOST_RINGS_KEPT,
  resampled,
  ringAzimuths,
  ringHeights,
  ringsFor,
} from '../../../solver/field/sphere-grid.js';
import { withWallImages } from '../../../solver/layout/arrangement.js';
import type { Medium } from '../../../solver/settings.js';
import { coordinateValues, type Dataset } from '../../contract/dataset.js';
import { directionOfVector, unitVectors, type DirectionGrid } from '../../contract/directions.js';
import { isDriven, type Question } from '../../contract/question.js';
import { farFieldValues } from '../../observables/far-field.js';
import type { Surroundings } from '../../observables/observable.js';

const DEGREES = 180 / Math.PI;

export class BandPattern {
  /** The far field that the band's means are taken of. It is never solved for by itself. */
  readonly question: Question;
  private readonly grid: DirectionGrid;
  private readonly heights: number[];

  /** Its grid resolves the square of the far field at the highest frequency. */
  private constructor(
    asked: Question,
    private readonly surroundings: Surroundings,
    highest: number,
  ) {
    const { excitation, result } = asked;
    const { bounds, soundSpeed, walls = [] } = surroundings;
    const sources = excitation.kind === 'pointSources' ? excitation.sources : [];
    const places = [...bounds.min, ...bounds.max, ...sources.flatMap(({ position }) => position)];
    const { min, max } = withWallImages(boundsOf(places), walls);
    const size = (Math.PI * highest * distance(min, max)) / soundSpeed;
    if (ringsFor(size) >= MOST_RINGS_KEPT)
      throw new InputError(
        'The pattern has too many lobes to find the loudest direction of a band. Give the axis of the directivity index.',
      );
    const rings = ringsFor(2 * size);
    this.heights = ringHeights(rings);
    this.grid = {
      azimuths: ringAzimuths(rings).map((azimuth) => DEGREES * azimuth),
      elevations: this.heights.map((height) => DEGREES * Math.asin(height)),
    };
    const withDirect =
      sources.length > 0 && !('withDirect' in result && result.withDirect === false);
    this.question = { ...asked, result: { kind: 'farField', receivers: this.grid, withDirect } };
  }

  /** For a question whose directivity index is toward the loudest direction. */
  static of(asked: Question, surroundings: Surroundings, highest: number): BandPattern | undefined {
    const { excitation, result } = asked;
    const isLoudest = (result.kind === 'power' || result.kind === 'totals') && !result.axis;
    return isLoudest && isDriven(excitation) && excitation.kind !== 'drivers'
      ? new BandPattern(asked, surroundings, highest)
      : undefined;
  }

  /** The far field at one solved frequency, from the dataset of the power. */
  datasetFrom({ pattern, ...power }: Dataset): Dataset {
    if (!pattern) throw new Error('A power was stored without its pattern.');
    const [frequency] = coordinateValues(power, 'frequency');
    const wavenumber = (2 * Math.PI * frequency) / this.surroundings.soundSpeed;
    const centred = resampled(pattern.values, this.heights, ringAzimuths(this.heights.length));
    const directions = unitVectors(this.grid);
    const values = complexArray(centred.length / 2, (at) =>
      times(
        complexAt(centred, at),
        polar(1, -wavenumber * dot(pointAt(directions, at), pattern.centre)),
      ),
    );
    const { axes, quantities } = farFieldValues('none', this.grid, values);
    return {
      ...power,
      axes: [power.axes[0], ...axes],
      quantities: [{ ...quantities[0], role: 'pattern' }],
    };
  }

  /** The band's powers, with the axis and the axial power of the band's pattern. */
  applied(power: Dataset, pattern: Dataset, { density, soundSpeed }: Medium): Dataset {
    const [{ values }] = pattern.quantities;
    const squares = complexArray(values.length, (at) => ({ re: values[at] ** 2, im: 0 }));
    const toward = (directions: Float64Array): Float64Array =>
      joined(
        Array.from({ length: directions.length / 3 }, (_, at) => {
          const [x, y, z] = pointAt(directions, at);
          return resampled(squares, [z], [Math.atan2(y, x)]);
        }),
      );
    const top = loudestDirection(
      values.map((size) => size * size),
      toward,
    );
    const axis = (this.surroundings.walls ?? []).reduce(
      (each, wall) => each.with(wall.axis, wall.sign * Math.abs(each[wall.axis])) as Vector,
      top,
    );
    const { azimuth, elevation } = directionOfVector(axis);
    const found: Partial<Record<string, number>> = {
      axial_power: (2 * Math.PI * toward(Float64Array.from(top))[0]) / (density * soundSpeed),
      axis_azimuth: azimuth,
      axis_elevation: elevation,
    };
    return {
      ...power,
      quantities: power.quantities.map((each) => {
        const value = found[each.name];
        return value === undefined ? each : { ...each, values: Float64Array.of(value) };
      }),
    };
  }
}
