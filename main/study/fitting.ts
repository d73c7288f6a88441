// What a question must keep to in its surroundings.
import { InputError } from '../../common/input-error.js';
import { placeText } from '../../geometry/planes/half-space.js';
import { hasStructure, regionBoundaries } from '../../solver/equation/conditions.js';
import { wallBefore, wallsOf, wallText, wallToward } from '../../solver/layout/arrangement.js';
import { unitVector, type Direction } from '../contract/directions.js';
import {
  directionList,
  isDriven,
  isOriented,
  keysIn,
  wavesOf,
  type Question,
} from '../contract/question.js';
import { objectionTo } from '../observables/asking.js';
import { observableOf } from '../observables/observables.js';
import type { Study } from '../contract/study.js';
import { placesOf } from '../observables/arrivals.js';

/** Refuses a source or a point on the wrong side of a plane, and what an interior does not have. */
export function requireFitting(question: Question, settings: Study['settings']): void {
  const { excitation, result } = question;
  const { receivers: grid, points = [], axis } = keysIn(question);
  const [{ inInterior }, objection] = [observableOf(question), objectionTo(question)];
  if (objection) throw new InputError(objection);
  if (question.modes && hasStructure(settings))
    throw new InputError(
      'Dry modes move a body that is factored as rigid, and this one has a solid or a shell of its own.',
    );
  if (excitation.kind === 'vibration' && excitation.forces?.length && !hasStructure(settings))
    throw new InputError(
      'A force needs a solid or a shell to act on. Give the body one as its boundary.',
    );
  if (
    excitation.kind === 'vibration' &&
    excitation.pressures?.length &&
    !hasStructure(settings) &&
    !question.modes
  )
    throw new InputError('A pressure needs a solid, a shell or dry modes to act on.');
  if (settings.interior && !isDriven(excitation))
    throw new InputError(
      'No plane wave reaches an interior. Give it a point source or a vibrating region.',
    );
  if (settings.interior && !inInterior && points.length === 0)
    throw new InputError(
      'An interior has no far field. Ask for points, a slice, the surface or a transmission loss.',
    );
  if (!settings.interior && inInterior === 'only')
    throw new InputError('A transmission loss is between two ports of an interior.');
  const walls = wallsOf(settings);
  if (walls.length === 0) return;

  const requireOpen = (subject: string, direction: Direction): void => {
    const wall = wallToward(walls, unitVector(direction));
    if (wall)
      throw new InputError(
        `${subject} at azimuth ${direction.azimuth}°, elevation ${direction.elevation}° is on the wrong side of ${wallText(wall)}.`,
      );
  };
  const receivers = grid && !isOriented(question) ? directionList(grid) : [];
  for (const source of excitation.kind === 'monostatic' ? receivers : wavesOf(excitation))
    requireOpen('The source', source);
  if (
    receivers.length > 0 &&
    receivers.every((receiver) => wallToward(walls, unitVector(receiver)))
  )
    requireOpen('The receiver', receivers[0]);
  if (axis) requireOpen('The axis', axis);
  if (result.kind === 'tiltMean')
    throw new InputError(
      'A mean over tilt turns the sonar and not the body, so it cannot be taken beside a plane.',
    );

  // Behind a baffle there may be a recess, which only the solver can tell.
  const places = [
    ...(excitation.kind === 'pointSources'
      ? excitation.sources.map(({ position }) => ['source', position] as const)
      : []),
    ...placesOf(points).map(({ place }) => ['point', place] as const),
  ];
  for (const [subject, place] of settings.baffle ? [] : places) {
    const wall = wallBefore(walls, place);
    if (wall)
      throw new InputError(
        `The ${subject} at ${placeText(place)} is on the wrong side of ${wallText(wall)}.`,
      );
  }
}

/** A rigid port of a transmission loss gets ρc, which damps the resonances of the closed duct. That does not change the loss. */
export function withOpenPorts(study: Study): Study {
  const { questions, settings, body } = study;
  const ports = questions.flatMap(({ result }) =>
    result.kind === 'transmissionLoss' ? [result.inlet, result.outlet] : [],
  );
  if (ports.length < 2 * questions.length || ports.length === 0) return study;
  const boundaries = regionBoundaries(settings, body.mesh.regionNames);
  const opened = [...new Set(ports)].filter(
    (region) => boundaries[body.mesh.regionNames.indexOf(region)] === 'rigid',
  );
  return {
    ...study,
    settings: {
      ...settings,
      regionBoundaries: [
        ...(settings.regionBoundaries ?? []),
        ...opened.map((region) => ({ region, boundary: { impedance: { re: 1, im: 0 } } })),
      ],
    },
  };
}
