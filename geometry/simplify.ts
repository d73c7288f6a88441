import { InputError } from '../common/input-error.js';
import { bodyFromMesh } from './body.js';
import { keepTriangles } from './edit-mesh.js';
import type { Body, BodyReport, Mesh } from './mesh.js';
import { metresText, reshapedBody, withRepairs } from './reshaped-body.js';
import { Coarsener } from './simplification/coarsener.js';
import { DeviationGauge, type Deviation } from './simplification/deviation.js';
import { ENCLOSED } from './spaces/nesting.js';

/** The share of the bound that the samples may reach. The rest covers what lies between them. */
const SAMPLED_SHARE = 0.95;
const ATTEMPTS = 10;
/** Ratios between the errors that are tried: while seeking a bracket, and at which to stop. */
const STEP = 4;
const CLOSE_ENOUGH = 1.5;
/** How often stray vertices are pinned before the error is tightened everywhere. */
const PINNINGS = 6;
/** With more strays than both of these, tightening gives more even triangles than pinning. */
const FEW_STRAYS = 24;
const FEW_STRAYS_SHARE = 0.03;

interface Candidate {
  coarse: Body;
  deviation: Deviation;
}

/** Removes vertices while the surface stays within `metres` of where it was. */
export async function simplifyBody(body: Body, metres: number): Promise<Body> {
  if (!(metres > 0 && metres < Infinity))
    throw new InputError(`The deviation for simplifying must be a positive length, not ${metres}.`);
  const leftAlone = (reason: string): Body =>
    withRepairs(body, { kind: 'not-simplified', count: 0, message: `Not simplified: ${reason}` });
  if (body.shape) return leftAlone('the shape is exact');
  if (body.mesh.curved) return leftAlone('the surface is curved');

  const best = await coarsest(body, metres);
  if (!best) return leftAlone(`no coarser sound surface was found within ${metresText(metres)}`);
  const { coarse, deviation } = best;
  const [before, after] = [body, coarse].map(({ mesh }) => mesh.regions.length);
  return reshapedBody(body, coarse, {
    kind: 'simplified',
    count: before - after,
    location: deviation.location,
    message: `Simplified from ${before} to ${after} triangles, which moved the surface by up to ${metresText(deviation.metres)}`,
  });
}

/** The library's error mixes distance with triangle size, so its best value is searched for. */
async function coarsest(body: Body, metres: number): Promise<Candidate | undefined> {
  const { MeshoptSimplifier } = await import('meshoptimizer/simplifier');
  await MeshoptSimplifier.ready;
  const coarsener = new Coarsener(MeshoptSimplifier, body);
  const gauge = new DeviationGauge(body.mesh);
  let best: Candidate | undefined;

  /** False when `error` is too large. */
  const attempt = (error: number): boolean => {
    const pinned = new Set<number>();
    for (let round = 0, strays = Infinity; round <= PINNINGS; round++) {
      const mesh = coarsener.coarsen(error, metres, pinned);
      if (mesh.regions.length >= (best?.coarse ?? body).mesh.regions.length) return round === 0;
      const deviation = gauge.measure(mesh, SAMPLED_SHARE * metres);
      if (deviation.strays.length === 0) {
        const coarse = soundBody(body, keepTriangles(mesh));
        if (coarse) best = { coarse, deviation };
        return coarse !== undefined;
      }
      const few = Math.max(FEW_STRAYS, FEW_STRAYS_SHARE * mesh.regions.length);
      if (deviation.strays.length > Math.min(strays, few)) break;
      strays = deviation.strays.length;
      for (const vertex of deviation.strays) pinned.add(vertex);
    }
    return false;
  };

  let [passed, failed] = [0, Infinity];
  let error = Math.min(metres, Math.sqrt(body.report.area));
  for (let count = 0; count < ATTEMPTS && failed > CLOSE_ENOUGH * passed; count++) {
    if (attempt(error)) passed = error;
    else failed = error;
    if (failed === Infinity) error *= STEP;
    else error = passed > 0 ? Math.sqrt(passed * failed) : error / STEP;
  }
  return best;
}

/** The body of `mesh`, unless it needs repair, or has lost a part or gained a problem. */
function soundBody(original: Body, mesh: Mesh): Body | undefined {
  let coarse: Body;
  try {
    coarse = bodyFromMesh(original.name, mesh);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  const { repairs, bodies, problems } = coarse.report;
  const tally = (report: BodyReport, kind: string): number =>
    report.problems.filter((each) => each.kind === kind).length;
  const worse = problems.some(
    ({ kind }) => tally(coarse.report, kind) > tally(original.report, kind),
  );
  return repairs.some(({ kind }) => kind !== ENCLOSED) ||
    coarse.report.nesting?.length !== original.report.nesting?.length ||
    bodies !== original.report.bodies ||
    worse
    ? undefined
    : coarse;
}
