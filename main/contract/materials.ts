// Fluids by name. docs/materials.md gives the source of each figure.
import type { Medium } from '../../solver/settings.js';
import { media } from './media.js';

/** Pa, and Pa for each metre of sea water. */
const [ATMOSPHERE, PRESSURE_PER_METRE] = [101_325, 1026 * 9.80665];

export interface Material {
  /** What may follow the name, with the range of each and its default. */
  parameters: { name: string; least: number; most: number; usual?: number }[];
  of: (values: number[]) => Medium;
}

const polynomial = (x: number, ...terms: number[]): number =>
  terms.reduceRight((sum, term) => sum * x + term);
const fixed = (density: number, soundSpeed: number): Material => ({
  parameters: [],
  of: () => ({ soundSpeed, density }),
});
const depth = { name: 'depth in m', least: 0, most: 8000, usual: 0 };

/** Mackenzie (1981) for the speed, and the equation of state of UNESCO (1981) for the density. */
function seaWater([t, s, metres]: number[]): Medium {
  const soundSpeed =
    polynomial(t, 1448.96, 4.591, -5.304e-2, 2.374e-4) +
    (1.34 - 1.025e-2 * t) * (s - 35) +
    polynomial(metres, 0, 1.63e-2, 1.675e-7, -7.139e-13 * t);
  const [root, bars] = [s * Math.sqrt(s), (PRESSURE_PER_METRE * metres) / 1e5];
  const atSurface =
    polynomial(t, 999.842594, 6.793952e-2, -9.09529e-3, 1.001685e-4, -1.120083e-6, 6.536332e-9) +
    s * polynomial(t, 0.824493, -4.0899e-3, 7.6438e-5, -8.2467e-7, 5.3875e-9) +
    root * polynomial(t, -5.72466e-3, 1.0227e-4, -1.6546e-6) +
    4.8314e-4 * s * s;
  const bulkModulus = polynomial(
    bars,
    polynomial(t, 19652.21, 148.4206, -2.327105, 1.360477e-2, -5.155288e-5) +
      s * polynomial(t, 54.6746, -0.603459, 1.09987e-2, -6.167e-5) +
      root * polynomial(t, 7.944e-2, 1.6483e-2, -5.3009e-4),
    polynomial(t, 3.239908, 1.43713e-3, 1.16092e-4, -5.77905e-7) +
      s * polynomial(t, 2.2838e-3, -1.0981e-5, -1.6078e-6) +
      1.91075e-4 * root,
    polynomial(t, 8.50935e-5, -6.12293e-6, 5.2787e-8) +
      s * polynomial(t, -9.9348e-7, 2.0816e-8, 9.1697e-10),
  );
  return { soundSpeed, density: atSurface / (1 - bars / bulkModulus) };
}

/** Dry air as an ideal gas, under the pressure of the sea above it. */
function gasAtDepth([metres, celsius]: number[]): Medium {
  const energy = 287.05 * (celsius + 273.15);
  return {
    soundSpeed: Math.sqrt(1.4 * energy),
    density: (ATMOSPHERE + PRESSURE_PER_METRE * metres) / energy,
  };
}

export const materials: Record<string, Material> = {
  water: fixed(media.water.density, media.water.soundSpeed),
  air: fixed(media.air.density, media.air.soundSpeed),
  seawater: {
    parameters: [
      { name: 'temperature in °C', least: -2, most: 30 },
      { name: 'salinity', least: 25, most: 40, usual: 35 },
      depth,
    ],
    of: seaWater,
  },
  gas: {
    parameters: [
      { ...depth, most: 1000 },
      { name: 'temperature in °C', least: -2, most: 40, usual: 10 },
    ],
    of: gasAtDepth,
  },
  flesh: fixed(1070, 1570),
  freshwater: fixed(998, 1481),
  ethanol: fixed(790, 1150),
  'castor-oil': fixed(950, 1540),
  glycerol: fixed(1260, 1980),
};
