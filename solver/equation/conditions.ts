import type { Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import type { Boundary, ImpedanceRow, Settings } from '../settings.js';

/** A boundary condition at one frequency. An impedance is ζ = Z/ρc. */
export type Condition = 'soft' | 'rigid' | Complex;

/** What the user set for each region. A later entry overrides an earlier one. */
export function regionBoundaries(settings: Settings, regionNames: string[]): Boundary[] {
  const boundaries = regionNames.map(() => settings.boundary);
  for (const { region, boundary } of settings.regionBoundaries ?? []) {
    boundaries[regionIndex(regionNames, region)] = boundary;
  }
  return boundaries;
}

export function regionConditions(settings: Settings, regionNames: string[]): Condition[] {
  return regionBoundaries(settings, regionNames).map((boundary) => {
    if (typeof boundary === 'string') return boundary;
    const impedance =
      'table' in boundary ? lookUp(boundary.table, settings.frequency) : boundary.impedance;
    return impedance.re === 0 && impedance.im === 0 ? 'soft' : impedance;
  });
}

export function conditionWarnings(settings: Settings, regionNames: string[]): string[] {
  return regionConditions(settings, regionNames).flatMap((condition, region) => {
    if (typeof condition === 'string') return [];
    const subject = `Region ${JSON.stringify(regionNames[region])}`;
    if (condition.re < 0)
      return `${subject} has a negative resistance, so it gives out energy. Check the sign.`;
    return Math.hypot(condition.re, condition.im) > 100
      ? `${subject} has an impedance over 100 ρc, which is all but rigid. Is it in Pa·s/m instead?`
      : [];
  });
}

/** Linear between the rows, which rise in frequency. */
function lookUp(table: ImpedanceRow[], frequency: number): Complex {
  const [first, last] = [table[0].frequency, table[table.length - 1].frequency];
  if (frequency < first * (1 - 1e-9) || frequency > last * (1 + 1e-9)) {
    throw new InputError(
      `The impedance table covers ${first} to ${last} Hz, and not ${frequency} Hz.`,
    );
  }
  const above = table.find((row) => row.frequency >= frequency) ?? table[table.length - 1];
  const below = table.findLast((row) => row.frequency <= frequency) ?? table[0];
  const share =
    above === below ? 0 : (frequency - below.frequency) / (above.frequency - below.frequency);
  return {
    re: below.re + share * (above.re - below.re),
    im: below.im + share * (above.im - below.im),
  };
}
