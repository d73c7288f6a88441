// A fluid is known by its density and its sound speed alone. So a gas is taken for air at the
// temperature that gives its speed, and a liquid for water at 20 °C.
import type { Filling } from './kind.js';

/** kg/m³. */
const DENSEST_GAS = 100;
/** Air at 20 °C, in Pa·s, m/s and K, and Sutherland's temperature for it. */
const AIR = { viscosity: 1.506e-5 * 1.204, soundSpeed: 343, kelvin: 293.15, sutherland: 110.4 };
const [HEAT_RATIO, PRANDTL] = [1.4, 0.708];
/** Pa·s. */
const WATER_VISCOSITY = 1.002e-3;

interface Fluid {
  density: number;
  soundSpeed: number;
}

export function isGas({ density }: Fluid): boolean {
  return density < DENSEST_GAS;
}

/** Dynamic, in Pa·s. */
export function viscosityOf(fluid: Fluid): number {
  if (!isGas(fluid)) return WATER_VISCOSITY;
  const { viscosity, soundSpeed, kelvin, sutherland } = AIR;
  const warming = (fluid.soundSpeed / soundSpeed) ** 2;
  return (viscosity * warming ** 1.5 * (kelvin + sutherland)) / (warming * kelvin + sutherland);
}

/** δ_V = √(2ν/ω) and δ_T = δ_V/√Pr. A liquid hardly warms when it is compressed. */
export function boundaryLayers(fluid: Fluid, frequency: number): NonNullable<Filling['layers']> {
  const viscous = Math.sqrt(viscosityOf(fluid) / (fluid.density * Math.PI * frequency));
  return { viscous, thermal: isGas(fluid) ? ((HEAT_RATIO - 1) * viscous) / Math.sqrt(PRANDTL) : 0 };
}
