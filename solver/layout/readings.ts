// What an open surface may be meant as, judged by its rims. None of these has been tried yet.
import type { Reading } from '../../common/input-error.js';
import { geometryOf } from '../../geometry/curved-triangle.js';
import { measureGeometry, sum } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import {
  AXES,
  planeText,
  planeTolerance,
  type AxisName,
} from '../../geometry/planes/half-space.js';
import { gapTo, isFlush, rimEdges, type RimEdge } from '../../geometry/planes/rims.js';
import { cross, dot, normalize, subtract, type Vector } from '../../geometry/vector.js';
import { wallsOf } from './arrangement.js';
import type { Surroundings } from './rims.js';

/** A mesh with more holes than this is a faulty solid, and no shell with openings. */
const MOST_OPENINGS = 8;
const PARTS = ['a body', 'a half model', 'a quarter model', 'an eighth model'];

interface Place {
  axis: number;
  offset: number;
}

/** The likeliest first. A reading's mirrors are those that the body does not have yet. */
export function possibleReadings(body: Body, given: Surroundings): Reading[] {
  const { mesh, report } = body;
  const tolerance = planeTolerance(mesh);
  const all = rimEdges(mesh);
  const walls = wallsOf(given);
  const isOn = (planes: Place[], edge: RimEdge): boolean =>
    planes.some((plane) => gapTo(plane, edge) <= tolerance);
  const rim = all.filter((edge) => !isOn(walls, edge));
  const cuts = AXES.filter(
    (name, axis) =>
      report.problems.some(({ mirrors }) => mirrors?.includes(name)) &&
      walls.every((wall) => wall.axis !== axis),
  );
  const restAfter = (mirror: AxisName[]): RimEdge[] =>
    rim.filter((edge) => !isOn(mirror.map(coordinatePlane), edge));
  const sideOf = (name: AxisName): 'above' | 'below' =>
    report.bounds.max[AXES.indexOf(name)] > tolerance ? 'above' : 'below';

  // A floor is level, and a baffle faces the larger coordinates. Any other of several cuts is a mirror.
  const unsure = cuts.filter(
    (name) => cuts.length === 1 || name === 'z' || sideOf(name) === 'below',
  );
  const readings = [cuts, ...unsure.map((name) => cuts.filter((other) => other !== name))].flatMap(
    (mirror) => {
      const rest = restAfter(mirror);
      const isSecondGuess = mirror.length > 0 && mirror.length < cuts.length;
      const endings: Reading[] =
        rest.length === 0 ? [{ meaning: '' }] : endingsOf(body, rest, given, isSecondGuess);
      const cutBy = mirror.map((name) => `${name} = 0`).join(' and ');
      return endings.map((ending) => ({
        ...ending,
        ...(mirror.length > 0 && { shape: { mirror, ...ending.shape } }),
        meaning: [PARTS[mirror.length] + (cutBy && `, cut by ${cutBy}`), ending.meaning]
          .filter(Boolean)
          .join(cutBy ? ', ' : ' '),
      }));
    },
  );
  if (cuts.length > 1 && restAfter(cuts).length === 0 && !given.baffle && !given.interior)
    readings.push({
      meaning: 'a body in a corner of rigid walls',
      planes: cuts.map((axis) => ({ axis, offset: 0, side: sideOf(axis), condition: 'rigid' })),
    });
  const isRecess = ({ baffle }: Reading): boolean =>
    !!baffle && isHollow(body, { ...baffle, axis: AXES.indexOf(baffle.axis) });
  return readings.sort((a, b) => Number(isRecess(b)) - Number(isRecess(a)));
}

/** What may close the rim that the mirrors leave. */
function endingsOf(
  body: Body,
  rim: RimEdge[],
  given: Surroundings,
  isSecondGuess: boolean,
): Reading[] {
  const { bounds, problems } = body.report;
  const tolerance = planeTolerance(body.mesh);
  const filled: Reading = { meaning: 'with a hole in its surface', shape: { fillHoles: true } };
  if (given.interior) return isSecondGuess ? [] : [filled];
  const isShell = problems.filter(({ kind }) => kind === 'hole').length <= MOST_OPENINGS;
  const sheets: Reading[] = isShell
    ? [{ meaning: 'of thin sheet, with sound on both sides', shape: { thicken: 'auto' } }]
    : [];
  const plane = planeOf(rim, tolerance);
  if (!plane) return isSecondGuess ? [] : [filled, ...sheets];

  const place = planeText(plane);
  if (rim.every((edge) => isFlush(plane, edge, tolerance)) && encircledArea(rim) < 0)
    return [{ ...filled, meaning: `with a cut-out in its face at ${place}` }];
  const { offset } = plane;
  const axis = AXES[plane.axis];
  const isAbove = bounds.max[plane.axis] > offset + tolerance;
  const isBelow = bounds.min[plane.axis] < offset - tolerance;
  const baffles: Reading[] = given.planes?.length
    ? []
    : [
        {
          meaning: `${isBelow ? 'recessed' : 'set'} in an endless wall at ${place}`,
          baffle: { axis, offset },
        },
      ];
  if (!isAbove && !isBelow) return [...sheets, ...baffles];
  if (isBelow && isHollow(body, plane))
    return [
      ...baffles,
      ...sheets,
      ...(isSecondGuess ? [] : [{ ...filled, meaning: 'that is solid, with a face missing' }]),
    ];
  const standing: Reading[] =
    isAbove === isBelow || given.baffle || given.planes?.some((each) => each.axis === axis)
      ? []
      : [
          {
            meaning: `${axis === 'z' && isAbove ? 'on a floor' : 'against a wall'} at ${place}`,
            planes: [{ axis, offset, side: isAbove ? 'above' : 'below', condition: 'rigid' }],
          },
        ];
  if (isSecondGuess) return [...standing, ...baffles];
  return isBelow
    ? [filled, ...baffles, ...standing, ...sheets]
    : [...standing, filled, ...baffles, ...sheets];
}

function coordinatePlane(name: AxisName): Place {
  return { axis: AXES.indexOf(name), offset: 0 };
}

/** The plane across an axis that holds the whole rim, with the fewest digits that place it. */
function planeOf(rim: RimEdge[], tolerance: number): Place | undefined {
  const [[first]] = rim;
  return first
    .flatMap((exact, axis) =>
      [0, ...[3, 4, 5, 6, 7, 9, 17].map((digits) => Number(exact.toPrecision(digits)))].map(
        (offset) => ({ axis, offset }),
      ),
    )
    .find((plane) => rim.every((edge) => gapTo(plane, edge) <= tolerance));
}

/** Of a flat rim, by Gauss's theorem: positive round a flange, and negative round a cut-out. A mirror's cut adds nothing. */
function encircledArea(rim: RimEdge[]): number {
  return sum(
    rim.map(([from, to, apex]) => {
      const along = subtract(to, from);
      return dot(from, cross(along, normalize(cross(along, subtract(apex, from))))) / 2;
    }),
  );
}

/** Whether the file's triangles face the space that the surface and the plane enclose, as those of a horn do. */
function isHollow({ mesh }: Body, { axis, offset }: Place): boolean {
  const apex = [0, 0, 0].with(axis, offset) as Vector;
  return sum(measureGeometry(geometryOf(mesh), () => apex).volumes) < 0;
}
