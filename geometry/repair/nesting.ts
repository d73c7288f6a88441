import { dot, type Vector } from '../vector.js';
import { facetNormal, facetsOf } from '../facets.js';
import type { Mesh } from '../mesh.js';
import { RayCaster } from '../ray-caster.js';
import type { Contact } from './contacts.js';
import type { Orientation } from './orient.js';

/** Along no axis or diagonal of a modelled part. */
const SKEW: Vector = [0.5377, 0.3188, 0.7806];

/** The shells that lie wholly inside a solid one. */
export function enclosedShells(
  mesh: Mesh,
  { shells, shellOf }: Orientation,
  contacts: Contact[],
): Set<number> {
  const enclosed = new Set<number>();
  if (shells.length < 2 || !shells.some((shell) => shell.solid)) return enclosed;
  const { corners, perTriangle } = facetsOf(mesh, 4);
  const shellOfFacet = (facet: number): number => shellOf[Math.floor(facet / perTriangle)];
  const boxes = new RayCaster(shellBoxes(corners, shells.length, shellOfFacet));
  const meeting = new Set(contacts.flatMap(({ shells: [a, b] }) => [`${a} ${b}`, `${b} ${a}`]));
  let caster: RayCaster | undefined;
  shells.forEach(({ location }, shell) => {
    const hosts = new Set(
      boxes
        .around(location, 0)
        .filter(
          (other) => other !== shell && shells[other].solid && !meeting.has(`${shell} ${other}`),
        ),
    );
    if (hosts.size === 0) return;
    caster ??= new RayCaster(corners);
    // A point is inside a shell when the nearest wall of that shell is seen from behind.
    for (const { facet } of caster.hits(location, SKEW)) {
      if (hosts.delete(shellOfFacet(facet)) && dot(facetNormal(corners, facet), SKEW) > 0)
        enclosed.add(shell);
    }
  });
  return enclosed;
}

/** Per shell, a facet that spans its bounding box: the lower corner, the upper, and the upper again. */
function shellBoxes(
  corners: Float64Array,
  count: number,
  shellOfFacet: (facet: number) => number,
): Float64Array {
  const boxes = new Float64Array(9 * count).map((_, index) =>
    index % 9 < 3 ? Infinity : -Infinity,
  );
  for (let facet = 0; facet < corners.length / 9; facet++) {
    const box = 9 * shellOfFacet(facet);
    for (let entry = 0; entry < 9; entry++) {
      const at = box + (entry % 3);
      boxes[at] = Math.min(boxes[at], corners[9 * facet + entry]);
      boxes[at + 3] = boxes[at + 6] = Math.max(boxes[at + 3], corners[9 * facet + entry]);
    }
  }
  return boxes;
}
