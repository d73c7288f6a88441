import { InputError } from '../../common/input-error.js';
import { distance, type Vector } from '../vector.js';
import { bodyFromMesh } from '../body.js';
import type { Body } from '../mesh.js';
import { nearestOnTriangle } from '../nearest-point.js';
import { counted } from '../repair/findings.js';
import { metresText, reshapedBody, withRepairs } from '../reshaped-body.js';
import { patchPoint } from './cubic-patch.js';
import { curvedGeometry } from './curved-geometry.js';
import { EdgeCurves } from './edge-curves.js';
import { findFeatures, type Features } from './features.js';
import { cornerPoints } from '../adjacency.js';
import { EDGE_MIDDLES } from '../geometry-nodes.js';

/** The (u, v) at which the movement is measured: the middles of the edges and of the patch. */
const PROBES = [...EDGE_MIDDLES, [1 / 3, 1 / 3]];
/** A movement below this share of a facet's size is rounding. */
const UNMOVED = 1e-9;

/** Fits cubic patches through the vertices. Edges that bend by more than the angle stay sharp. */
export function smoothBody(body: Body, creaseDegrees: number): Body {
  if (!(creaseDegrees >= 0 && creaseDegrees <= 180))
    throw new InputError(`The crease angle must be from 0 to 180 degrees, not ${creaseDegrees}.`);
  const leftAlone = (reason: string): Body =>
    withRepairs(body, { kind: 'not-smoothed', count: 0, message: `Not smoothed: ${reason}` });
  if (body.shape) return leftAlone('the shape is exact');
  if (body.mesh.curved) return leftAlone('the surface is already curved');
  if (body.report.problems.length > 0) return leftAlone('the surface has problems');

  // The margin keeps rounding from deciding among edges that bend by exactly the angle.
  const features = findFeatures(body.mesh, (creaseDegrees * Math.PI) / 180 + 1e-5);
  const curves = new EdgeCurves(features);
  const { count, largest, location } = movement(features, curves);
  if (count === 0) return leftAlone(`every face is flat at a crease angle of ${creaseDegrees}°`);

  const curved = curvedGeometry(features, curves);
  const { relaxedCount } = curves;
  const relaxed =
    relaxedCount > 0 ? `; kept ${counted(relaxedCount, 'edge')} straighter to avoid folds` : '';
  return reshapedBody(body, bodyFromMesh(body.name, { ...body.mesh, curved }), {
    kind: 'smoothed',
    count,
    location,
    message: `Curved ${counted(count, 'triangle')}, which moved the surface by up to ${metresText(largest)}${relaxed}`,
  });
}

function movement(
  { mesh, areas }: Features,
  curves: EdgeCurves,
): { count: number; largest: number; location?: Vector } {
  let [count, largest] = [0, 0];
  let location: Vector | undefined;
  areas.forEach((area, triangle) => {
    const net = curves.net(triangle);
    const [a, b, c] = cornerPoints(mesh, triangle);
    let moved = false;
    for (const [u, v] of PROBES) {
      const point = patchPoint(net, u, v);
      const gap = distance(point, nearestOnTriangle(point, a, b, c));
      moved ||= gap > UNMOVED * Math.sqrt(area);
      if (gap > largest) [largest, location] = [gap, point];
    }
    if (moved) count++;
  });
  return { count, largest, location };
}
