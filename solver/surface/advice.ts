import { formatLength } from '../../geometry/format-length.js';
import { measureGeometry } from '../../geometry/measure.js';
import type { Body } from '../../geometry/mesh.js';
import { EQUILATERAL_AREA } from '../../geometry/shapes/shape.js';
import type { Advice } from '../report.js';
import type { Settings } from '../settings.js';
import { shapeEdgeLength } from './base-mesh.js';
import { nodesAtOrder, type Patches } from './patches.js';
import { neededPointsPerWavelength, Resolution } from './resolution.js';

/** Smaller jobs take seconds as they are. */
const LEAST_UNKNOWNS_WORTH_SAVING = 20_000;
/** A coarsened scan keeps about this many times the unknowns of a smooth body. */
const SCAN_OVERHEAD = 3;

/** Suggests, and never makes, a change of shape. */
export function simplificationAdvice(
  body: Body,
  settings: Settings,
  unknowns: number,
): Advice | undefined {
  const { order, pointsPerWavelength, refinement } = settings;
  if (
    body.shape ||
    order ||
    pointsPerWavelength ||
    refinement ||
    unknowns < LEAST_UNKNOWNS_WORTH_SAVING
  )
    return undefined;
  const resolution = new Resolution(settings, [1]);
  const patches = body.report.area / (EQUILATERAL_AREA * shapeEdgeLength(body, resolution) ** 2);
  const saving =
    Math.min(body.report.triangles, unknowns) /
    (SCAN_OVERHEAD * patches * nodesAtOrder(resolution.highestOrder));
  if (saving < 2) return undefined;
  const deviation = Math.min(resolution.wavelength / 500, Math.sqrt(body.report.area) / 2000);
  return {
    message:
      `The facets are far finer than this wavelength needs. Simplifying within ${formatLength(deviation)} ` +
      `could cut the unknowns, the time and the memory by about ${Math.round(saving)} times.`,
    remedy: { setting: 'simplify', value: formatLength(deviation) },
  };
}

/** `patches` is absent where they are too many to make for a forecast. */
export function coarsenessWarnings(body: Body, settings: Settings, patches?: Patches): string[] {
  // With an accuracy to aim at, each answer is corrected until it is met.
  if (settings.accuracy) return [];
  const { wavelength, highestOrder } = new Resolution(settings, [1]);
  let worst = { found: settings.pointsPerWavelength ?? Infinity, order: highestOrder };
  if (patches) {
    const { areas } = measureGeometry(patches.geometry);
    const coarse = Array.from(patches.orders, (order, patch) => ({
      order,
      area: areas[patch],
      found: wavelength / Math.sqrt(areas[patch] / nodesAtOrder(order)),
    })).filter(isTooCoarse);
    if (coarse.reduce((sum, { area }) => sum + area, 0) < 0.1 * body.report.area) return [];
    worst = coarse.sort((a, b) => a.found - b.found)[coarse.length >> 1];
  }
  if (!isTooCoarse(worst)) return [];
  return [
    `The surface is too coarse for this frequency: it has ${worst.found.toPrecision(2)} points per wavelength ` +
      `at order ${worst.order}, which needs ${neededPointsPerWavelength(worst.order)} for a 1 % far field.`,
  ];
}

function isTooCoarse({ found, order }: { found: number; order: number }): boolean {
  return found < 0.8 * neededPointsPerWavelength(order);
}
