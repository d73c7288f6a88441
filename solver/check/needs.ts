// What can be asked of a factored problem. A need is plain data, so that it can cross to a thread.
import { isDeepStrictEqual } from 'node:util';
import { planeWavesFrom, type Load } from '../field/load.js';
import type { Scene } from '../field/solution.js';
import { withSoftFluxScene } from '../field/surface-field.js';
import { contributions } from './contributions.js';
import { farField } from './far-fields.js';
import { releaseLevel, type Level } from './level.js';
import { BATCH_SIZE, observeTogether, type Measurement } from './measurement.js';
import { transmission } from './ports.js';
import { pressure, reciprocalPressure } from './pressures.js';
import type { CheckRequest } from './refinement.js';
import { displayedSurface, surface } from './surface.js';
import { crossSections, radiation } from './totals.js';
import { portSpeeds, powers, reactions } from './networks.js';
import type { Bounds } from '../../geometry/vector.js';
import type { ComplexArray } from '../../native/addon.js';
import { formulationOf } from '../physics/formulations.js';
import { witnesses } from './witnesses.js';

const measurements = {
  farField,
  pressure,
  reciprocalPressure,
  contributions,
  surface,
  displayedSurface,
  crossSections,
  radiation,
  transmission,
  reactions,
  portSpeeds,
  powers,
};
type Measurements = typeof measurements;
export type NeedKind = keyof Measurements;

export type Need<Kind extends NeedKind = NeedKind> = {
  [Each in Kind]: { kind: Each } & Parameters<Measurements[Each]>[1];
}[Kind];
export type Answer<Kind extends NeedKind = NeedKind> = ReturnType<
  ReturnType<Measurements[Kind]>['answer']
>;

/** Those that it names. Reciprocity picks its own, which may be any. */
export function drivesOf(need: Need): Load[] | 'any' {
  if ('drives' in need) return need.drives;
  if ('drive' in need) return [need.drive].flat();
  if (need.kind === 'crossSections') return planeWavesFrom(need.directions);
  return need.kind === 'transmission' ? [] : 'any';
}

/** Without a request, the factors' own answers. The caller releases `level`, which may serve its next request. With the body's bounds as `witnessed`, the answers of a few drives come with their witnesses. */
export function answerNeeds(
  scene: Scene,
  needs: Need[],
  request?: CheckRequest,
  witnessed?: Bounds,
): { answers: (Answer & { witnesses?: ComplexArray })[]; level?: Level } {
  const posed = needs.map((need) => {
    const pose = measurements[need.kind] as (
      ...given: [Scene, Need, boolean]
    ) => Measurement<Answer>;
    return pose(scene, need, !!request);
  });
  const isAlike = (a: Measurement<Answer>, b: Measurement<Answer>): boolean =>
    !a.isOfSoftFlux === !b.isOfSoftFlux &&
    !(request && (a.isWeighted ?? b.isWeighted)) &&
    isDeepStrictEqual(a.drives, b.drives);
  const answers = new Map<Measurement<Answer>, Answer>();
  let level: Level | undefined;
  try {
    for (const leader of posed) {
      if (answers.has(leader)) continue;
      const group = posed.filter((each) => each === leader || isAlike(leader, each));
      const isWitnessed =
        formulationOf(scene.system).isDirect && leader.drives.length <= BATCH_SIZE;
      const witness = witnessed && isWitnessed ? witnesses(leader.drives, witnessed) : undefined;
      const observe = (own: Scene): ReturnType<typeof observeTogether> =>
        observeTogether(
          own,
          witness ? [...group, witness] : group,
          request && { ...request, first: request.first ?? level },
        );
      const solved = leader.isOfSoftFlux ? withSoftFluxScene(scene, observe) : observe(scene);
      level ??= solved.level;
      const seen = witness && {
        witnesses: (witness as Measurement<ComplexArray>).answer(solved.observed[group.length]),
      };
      group.forEach((each, at) =>
        answers.set(each, { ...each.answer(solved.observed[at]), ...seen }),
      );
    }
  } catch (error) {
    if (level) releaseLevel(level);
    throw error;
  }
  return { answers: posed.flatMap((each) => answers.get(each) ?? []), level };
}
