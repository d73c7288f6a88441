import { modulus, quotient, scaled, times, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { liningImpedance, MIKI_RANGE, mikiRatios } from '../physics/porous.js';
import { wavenumberOf, type Boundary, type ImpedanceRow, type Settings } from '../settings.js';

/** A fluid at one frequency. Its density is over the medium's, and a loss is a positive imaginary part. */
export interface Filling {
  wavenumber: Complex;
  density: Complex;
}

/** A boundary condition at one frequency. An impedance is ζ = Z/ρc. */
export type Condition = 'soft' | 'rigid' | Complex | Filling;

export function isFilling(condition: Condition): condition is Filling {
  return typeof condition === 'object' && 'density' in condition;
}

export function isImpedance(condition: Condition): condition is Complex {
  return typeof condition === 'object' && 're' in condition;
}

export function holdsFluid(boundary: Boundary): boolean {
  return typeof boundary === 'object' && ('fluid' in boundary || 'porous' in boundary);
}

/** What the user set for each region. A later entry overrides an earlier one. */
export function regionBoundaries(
  settings: Pick<Settings, 'boundary' | 'regionBoundaries'>,
  regionNames: string[],
): Boundary[] {
  const boundaries = regionNames.map(() => settings.boundary);
  for (const { region, boundary } of settings.regionBoundaries ?? []) {
    boundaries[regionIndex(regionNames, region)] = boundary;
  }
  return boundaries;
}

export function regionConditions(settings: Settings, regionNames: string[]): Condition[] {
  return regionBoundaries(settings, regionNames).map((boundary) => {
    const condition = conditionOf(boundary, settings);
    return isImpedance(condition) && modulus(condition) === 0 ? 'soft' : condition;
  });
}

function conditionOf(boundary: Boundary, settings: Settings): Condition {
  if (typeof boundary === 'string') return boundary;
  const { frequency, medium } = settings;
  const wavenumber = wavenumberOf(settings);
  if ('impedance' in boundary) return boundary.impedance;
  if ('table' in boundary)
    return scaled(
      lookUp('impedance', boundary.table, frequency),
      boundary.inRayls ? 1 / (medium.density * medium.soundSpeed) : 1,
    );
  if ('lining' in boundary) return liningImpedance(frequency, wavenumber, boundary.lining);
  if ('admittance' in boundary) {
    const admittance = Array.isArray(boundary.admittance)
      ? lookUp('admittance', boundary.admittance, frequency)
      : boundary.admittance;
    return modulus(admittance) === 0 ? 'rigid' : quotient({ re: 1, im: 0 }, admittance);
  }
  if ('absorption' in boundary) {
    const { absorption } = boundary;
    // The first and the last band reach half an octave beyond their middles.
    const share = Array.isArray(absorption)
      ? lookUp(
          'absorption',
          absorption.map((row) => ({ ...row, re: row.share, im: 0 })),
          frequency,
          Math.SQRT2,
        ).re
      : absorption;
    const reflection = Math.sqrt(1 - share);
    return share === 0 ? 'rigid' : { re: (1 + reflection) / (1 - reflection), im: 0 };
  }
  if ('porous' in boundary) {
    const ratios = mikiRatios(frequency, boundary.porous.resistivity);
    return {
      wavenumber: scaled(ratios.wavenumber, wavenumber),
      density: times(ratios.impedance, ratios.wavenumber),
    };
  }
  const { soundSpeed, density, loss = 0 } = boundary.fluid;
  const real = (2 * Math.PI * frequency) / soundSpeed;
  // The amplitude falls by 2π Im k / Re k nepers in a wavelength.
  return {
    wavenumber: { re: real, im: (real * loss * Math.LN10) / (40 * Math.PI) },
    density: { re: density / medium.density, im: 0 },
  };
}

export function conditionWarnings(settings: Settings, regionNames: string[]): string[] {
  const boundaries = regionBoundaries(settings, regionNames);
  return regionConditions(settings, regionNames).flatMap((condition, region) => {
    const [subject, boundary] = [
      `Region ${JSON.stringify(regionNames[region])}`,
      boundaries[region],
    ];
    if (typeof boundary === 'string') return [];
    if ('lining' in boundary || 'porous' in boundary) {
      const { resistivity } = 'lining' in boundary ? boundary.lining : boundary.porous;
      const [lowest, highest] = MIKI_RANGE.map((ratio) =>
        Number((ratio * resistivity).toPrecision(6)),
      );
      if (settings.medium.density > 100)
        return `${subject} follows Miki's model, which is for fibres in air, and the medium is a liquid.`;
      return settings.frequency >= lowest && settings.frequency <= highest
        ? []
        : `${subject} follows Miki's model outside its range, which is ${lowest} to ${highest} Hz for this resistivity.`;
    }
    if (!isImpedance(condition)) return [];
    if (condition.re < 0)
      return `${subject} has a negative resistance, so it gives out energy. Check the sign.`;
    return modulus(condition) > 100 && ('impedance' in boundary || 'table' in boundary)
      ? `${subject} has an impedance over 100 ρc, which is all but rigid. Is it in Pa·s/m instead?`
      : [];
  });
}

/** Linear between the rows, which rise in frequency. The end rows hold for `reach` times further. */
function lookUp(subject: string, table: ImpedanceRow[], frequency: number, reach = 1): Complex {
  const [first, last] = [table[0].frequency, table[table.length - 1].frequency];
  if (frequency < (first / reach) * (1 - 1e-9) || frequency > last * reach * (1 + 1e-9)) {
    throw new InputError(
      `The ${subject} table covers ${first} to ${last} Hz, and not ${frequency} Hz.`,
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
