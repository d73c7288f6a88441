// The sound that reaches a receiver without the body. It is known at every frequency, and may turn
// far faster than the body's own sound, so it is neither fitted nor sampled.
import { joined } from '../../../common/complex.js';
import { distance, dot, pointAt, type Vector } from '../../../geometry/vector.js';
import { reflected } from '../../../geometry/planes/half-space.js';
import { greenSources, incidentPressure } from '../../../solver/field/incident.js';
import { pointSourceFarField, withImages } from '../../../solver/field/point-sources.js';
import { wallToward } from '../../../solver/layout/arrangement.js';
import {
  directionsOf,
  modulusAt,
  triplesOf,
  type Dataset,
  type Quantity,
} from '../../contract/dataset.js';
import type { Question } from '../../contract/question.js';
import { incidentLoads } from '../../observables/loads.js';
import type { Surroundings } from '../../observables/observable.js';
import { travelPaths } from '../../observables/travel.js';
import { wavenumberIn } from '../../../solver/boundaries/fluid.js';

export interface DirectSound {
  /** The place of the quantity that includes it. */
  quantity: number;
  /** Complex, for each row. */
  at: (frequency: number) => Float64Array;
  /** In seconds: the most by which two of its paths, or one and that by the body, differ. */
  spread: () => number;
}

/** Whether a row has no sound at all, as behind a wall that seals the source off. */
export function isSilent(totals: Quantity[], row: number): boolean {
  return totals.every((total) => modulusAt(total, row) === 0);
}

function hasFarDirectSound({ excitation, result }: Question): boolean {
  return (
    excitation.kind === 'pointSources' &&
    (result.kind === 'levels' || result.kind === 'farField') &&
    (result.withDirect ?? result.kind === 'levels')
  );
}

/** `like` is the question's dataset at any frequency. */
export function directSoundOf(
  question: Question,
  like: Dataset,
  { bounds, soundSpeed, loss, walls = [] }: Surroundings,
): DirectSound | undefined {
  const loads = incidentLoads(question);
  const isFar = hasFarDirectSound(question);
  const quantity = isFar ? 0 : like.quantities.findIndex(({ role }) => role === 'total');
  if (quantity < 0 || loads.length === 0) return undefined;

  const receivers = isFar ? directionsOf(like, 'receiver') : triplesOf(like);
  const count = receivers.length / 3;
  // A pattern goes on beyond a plane, as the image of the fluid's side.
  const isHeard = Array.from(
    { length: isFar ? count : 0 },
    (_, index) =>
      like.quantities[0].role === 'pattern' || !wallToward(walls, pointAt(receivers, index)),
  );
  const at = (frequency: number): Float64Array => {
    const wavenumber = wavenumberIn({ soundSpeed, loss }, frequency);
    return joined(
      loads.map((load) =>
        isFar && load.kind === 'pointSources'
          ? pointSourceFarField(
              withImages(greenSources(load.sources), walls),
              wavenumber,
              receivers,
            ).map((part, index) => (isHeard[index >> 1] ? part : 0))
          : incidentPressure(load, wavenumber, walls, receivers),
      ),
    );
  };

  const measureSpread = (): number => {
    const imagesOf = (place: Vector): Vector[] =>
      walls.reduce((all, wall) => all.flatMap((each) => [each, reflected(each, wall)]), [place]);
    const byBody = travelPaths(like, question.excitation, bounds);
    return (
      byBody.reduce((most, own, row) => {
        const [load, receiver] = [loads[Math.floor(row / count)], pointAt(receivers, row % count)];
        const paths =
          load.kind === 'pointSources'
            ? load.sources
                .flatMap(({ position }) => imagesOf(position))
                .map((place) => (isFar ? -dot(place, receiver) : distance(place, receiver)))
            : imagesOf(receiver).map((place) =>
                load.kind === 'planeWave' ? -dot(load.direction, place) : own,
              );
        const [longest, shortest] = [Math.max, Math.min].map((pick) =>
          paths.reduce((a, b) => pick(a, b), own),
        );
        return Math.max(most, longest - shortest);
      }, 0) / soundSpeed
    );
  };
  let spread: number | undefined;
  return { quantity, at, spread: () => (spread ??= measureSpread()) };
}
