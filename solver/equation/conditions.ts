import { modulus, quotient, scaled, times, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import { regionIndex } from '../../geometry/edit-mesh.js';
import { liningImpedance, MIKI_RANGE, mikiRatios } from '../physics/porous.js';
import { wavenumberOf, type Boundary, type ImpedanceRow, type Settings } from '../settings.js';
import { bandReach, placeIn, rowsAround } from './table-rows.js';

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
      lookUp('impedance', boundary.table, frequency, 'holdsEnds' in boundary),
      boundary.inRayls ? 1 / (medium.density * medium.soundSpeed) : 1,
    );
  if ('lining' in boundary) return liningImpedance(frequency, wavenumber, boundary.lining);
  if ('admittance' in boundary) {
    const admittance = Array.isArray(boundary.admittance)
      ? lookUp('admittance', boundary.admittance, frequency, 'holdsEnds' in boundary)
      : boundary.admittance;
    return modulus(admittance) === 0 ? 'rigid' : quotient({ re: 1, im: 0 }, admittance);
  }
  if ('absorption' in boundary) {
    const { absorption } = boundary;
    const share = Array.isArray(absorption) ? absorptionAt(absorption, frequency) : absorption;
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

/** The rising frequencies at which any material table has a row, where its value is not smooth. */
export function tableCorners(settings: Pick<Settings, 'boundary' | 'regionBoundaries'>): number[] {
  const boundaries = [settings, ...(settings.regionBoundaries ?? [])].map(
    ({ boundary }) => boundary,
  );
  const rows = boundaries.flatMap((boundary) => tableIn(boundary)?.rows ?? []);
  return [...new Set(rows.map(({ frequency }) => frequency))].sort((a, b) => a - b);
}

/** For one frequency. Each table keeps only the rows that matter there, so it is cheap to send to a thread. */
export function settingsAt(settings: Omit<Settings, 'frequency'>, frequency: number): Settings {
  const narrowed = (boundary: Boundary): Boundary => {
    const table = tableIn(boundary);
    return table && typeof boundary === 'object'
      ? { ...boundary, [table.key]: rowsAround(table.rows, frequency) }
      : boundary;
  };
  const regions = settings.regionBoundaries?.map(({ region, boundary }) => ({
    region,
    boundary: narrowed(boundary),
  }));
  return {
    ...settings,
    frequency,
    boundary: narrowed(settings.boundary),
    ...(regions && { regionBoundaries: regions }),
  };
}

function tableIn(boundary: Boundary): { key: string; rows: { frequency: number }[] } | undefined {
  if (typeof boundary === 'string') return undefined;
  if ('table' in boundary) return { key: 'table', rows: boundary.table };
  if ('admittance' in boundary && Array.isArray(boundary.admittance))
    return { key: 'admittance', rows: boundary.admittance };
  if ('absorption' in boundary && Array.isArray(boundary.absorption))
    return { key: 'absorption', rows: boundary.absorption };
  return undefined;
}

function lookUp(
  subject: string,
  table: ImpedanceRow[],
  frequency: number,
  holdsEnds: boolean,
): Complex {
  const { below, above, weight } = placeIn(
    subject,
    table,
    frequency,
    holdsEnds ? [0, Infinity] : undefined,
  );
  return {
    re: below.re + weight * (above.re - below.re),
    im: below.im + weight * (above.im - below.im),
  };
}

function absorptionAt(table: { frequency: number; share: number }[], frequency: number): number {
  const { below, above, weight } = placeIn('absorption', table, frequency, bandReach(table));
  return below.share + weight * (above.share - below.share);
}
