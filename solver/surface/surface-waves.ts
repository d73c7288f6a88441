// A spring-like impedance guides a wave along the surface, of wavenumber k √(1 − 1/ζ²).
import { scaled } from '../../common/complex.js';
import { isImpedance, isSheet, regionConditions } from '../equation/conditions.js';
import type { Body } from '../../geometry/mesh.js';
import { wavenumberOf, type Settings } from '../settings.js';

/** A wave whose Im k / Re k is above this dies within half a wavelength. */
const MOST_DAMPING = 0.35;
/** A region is given patches for its surface wave if it holds no more square wavelengths than this. */
const MOST_SQUARE_WAVELENGTHS = 1200;
/** A slower wave clings so closely to the surface that the region acts as a soft one. */
const MOST_SLOWNESS_FELT = 200;

export interface SurfaceWave {
  /** Its wavenumber over the fluid's; 1 where there is no such wave. */
  slowness: number;
  isResolved: boolean;
}

/** By region. */
export function surfaceWaves({ mesh, report }: Body, settings: Settings): SurfaceWave[] {
  const areas = new Map(report.regions.map(({ name, area }) => [name, area]));
  return regionConditions(settings, mesh.regionNames).map((condition, region) => {
    const none = { slowness: 1, isResolved: false };
    if (!(isImpedance(condition) || isSheet(condition)) || condition.im <= 0) return none;
    // Each side of a sheet feels half of its impedance.
    const { re, im } = scaled(condition, isSheet(condition) ? 0.5 : 1);
    const fourth = (re * re + im * im) ** 2;
    const square = { re: 1 - (re * re - im * im) / fourth, im: (2 * re * im) / fourth };
    const phase = Math.atan2(square.im, square.re) / 2;
    const slowness = Math.sqrt(Math.hypot(square.re, square.im)) * Math.cos(phase);
    if (
      Math.abs(Math.tan(phase)) > MOST_DAMPING ||
      slowness < 1.05 ||
      slowness > MOST_SLOWNESS_FELT
    )
      return none;
    const wavelength = (2 * Math.PI) / wavenumberOf(settings) / slowness;
    const count = (areas.get(mesh.regionNames[region]) ?? 0) / wavelength ** 2;
    return { slowness, isResolved: slowness < 2 || count <= MOST_SQUARE_WAVELENGTHS };
  });
}

/** No check can see a wave that is far shorter than its own patches. */
export function surfaceWaveWarnings(body: Body, settings: Settings): string[] {
  const { pointsPerWavelength } = settings;
  return surfaceWaves(body, settings).flatMap(({ slowness, isResolved }, region) => {
    const needed = Math.ceil(7.5 * slowness);
    if (slowness < 2 || (pointsPerWavelength ? pointsPerWavelength >= 0.8 * needed : isResolved))
      return [];
    return (
      `Region ${JSON.stringify(body.mesh.regionNames[region])} carries a surface wave ${slowness.toPrecision(3)} times shorter than the sound, ` +
      `which the patches do not resolve. An edge or a close source would excite it: then give ${needed} points per wavelength.`
    );
  });
}
