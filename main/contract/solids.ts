// Solids by name. docs/elastic.md gives the source of each.
import type { Shell, Solid } from '../../solver/boundaries/elastic.js';

function byModulus(density: number, young: number, poisson: number): Solid {
  const shearSpeed = Math.sqrt(young / (2 + 2 * poisson) / density);
  return {
    density,
    longitudinalSpeed: shearSpeed * Math.sqrt((2 - 2 * poisson) / (1 - 2 * poisson)),
    shearSpeed,
  };
}

export const solids: Record<string, Solid> = {
  'tungsten-carbide': { density: 14_900, longitudinalSpeed: 6853, shearSpeed: 4171 },
  copper: { density: 8947, longitudinalSpeed: 4760, shearSpeed: 2288.5 },
  steel: byModulus(7850, 210e9, 0.3),
  'stainless-steel': byModulus(7900, 200e9, 0.3),
  aluminium: byModulus(2700, 70e9, 0.3),
  acrylic: { density: 1180, longitudinalSpeed: 2680, shearSpeed: 1100 },
  nylon: { density: 1110, longitudinalSpeed: 2620, shearSpeed: 1070 },
};

/** The same material, as a shell gives it. */
export function asShell({
  density,
  longitudinalSpeed,
  shearSpeed,
}: Solid): Omit<Shell, 'thickness'> {
  const squared = (shearSpeed / longitudinalSpeed) ** 2;
  const poisson = (1 - 2 * squared) / (2 - 2 * squared);
  return { density, young: 2 * (1 + poisson) * density * shearSpeed ** 2, poisson };
}
