// The shortest waves that a structure carries, which its elements and the fluid's patches must follow.
import { shellOf, solidOf } from '../boundaries/boundary.js';
import type { Shell, Solid } from '../boundaries/elastic.js';
import type { Sound } from '../boundaries/kind.js';
import type { Boundary } from '../settings.js';
import type { BodyReport } from '../../geometry/mesh.js';
import { equivalentRadius } from '../physics/formulation.js';

/** A bending wave is followed with this share of the usual points, since little of it is heard. */
const BENDING_SHARE = 0.6;
/** That gives patches about four bend lengths wide, with which the modes of calculix.long.ts converge. */
const BENDS_PER_WAVELENGTH = 5;
const BISECTIONS = 60;

/** Rayleigh's wave, by Viktorov's approximation. A light solid in a liquid has a slower one still, Scholte's. */
function surfaceWavenumber(
  { density, longitudinalSpeed, shearSpeed }: Solid,
  sound: Sound,
): number {
  const squared = (shearSpeed / longitudinalSpeed) ** 2;
  const poisson = (1 - 2 * squared) / (2 - 2 * squared);
  const speed = (shearSpeed * (0.87 + 1.12 * poisson)) / (1 + poisson);
  const loading = speed < sound.soundSpeed ? Math.sqrt(1 + sound.density / (2 * density)) : 1;
  return (loading * sound.wavenumber * sound.soundSpeed) / speed;
}

function stiffnessOf({ young, poisson, thickness }: Shell): number {
  return (young * thickness ** 3) / (12 * (1 - poisson ** 2));
}

/** Of a flat plate: D κ⁴ = ω² m. */
export function dryBendingWavenumber(shell: Shell, { wavenumber, soundSpeed }: Sound): number {
  return (
    (((wavenumber * soundSpeed) ** 2 * shell.density * shell.thickness) / stiffnessOf(shell)) **
    0.25
  );
}

/** With the medium on one side, which adds ρ / √(κ² − k²) to its mass. It is k at least. */
export function bendingWavenumber(shell: Shell, sound: Sound): number {
  const [{ density, thickness }, stiffness] = [shell, stiffnessOf(shell)];
  const k = sound.wavenumber;
  let [low, high] = [k, 1e6 * k];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(low * high);
    const mass = density * thickness + sound.density / Math.sqrt(middle ** 2 - k ** 2);
    if (stiffness * middle ** 4 > (k * sound.soundSpeed) ** 2 * mass) high = middle;
    else low = middle;
  }
  return high;
}

/** In metres: √(radius × thickness), over which a curved shell bends beside a crease at any frequency. */
export function bendLength({ thickness }: Shell, { area, volume }: BodyReport): number {
  const radius = volume ? (3 * Math.abs(volume)) / area : equivalentRadius(area);
  return Math.sqrt(radius * thickness);
}

/**
 * The wavenumber to resolve, over the medium's. It is 0 for a wall that is not elastic. The fluid's
 * patches follow it too: their nodes load a shell, and would dent it if they were sparser than its own.
 */
export function structuralSlowness(boundary: Boundary, sound: Sound, report: BodyReport): number {
  const [solid, shell] = [solidOf(boundary), shellOf(boundary)];
  if (solid) return surfaceWavenumber(solid, sound) / sound.wavenumber;
  if (!shell) return 0;
  const ofBend = (2 * Math.PI) / (BENDS_PER_WAVELENGTH * bendLength(shell, report));
  return Math.max(
    Math.max(BENDING_SHARE * bendingWavenumber(shell, sound), ofBend) / sound.wavenumber,
    1,
  );
}
