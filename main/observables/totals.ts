import type { CrossSections } from '../../solver/field/radiation.js';
import { decibels, derived, quantityOf, type Dataset, type Quantity } from '../contract/dataset.js';
import { directionOfVector, unitVector, type Direction } from '../contract/directions.js';
import { formatNumber } from '../contract/format.js';
import { directionList, type Question } from '../contract/question.js';
import type { Factorization, SolveOptions } from '../engine/factorization.js';
import { loadsOf, sourceAxis } from './loads.js';
import type { Measured, Observable } from './observable.js';

/** The share by which the cross sections may fail the optical theorem without a warning. */
const ENERGY_BALANCE = 0.02;
/** W, for a power level of 0 dB. */
const REFERENCE_POWER = 1e-12;

export const CROSS_SECTIONS = ['scattering', 'absorption', 'extinction'] as const;

export function single(name: string, unit: string, value: number, error?: number): Quantity {
  return {
    name,
    unit,
    values: Float64Array.of(value),
    errors: error === undefined ? undefined : Float64Array.of(error),
  };
}

/** Each row's error holds for all three. */
export function crossSectionValues(
  sources: Direction[],
  rows: CrossSections[],
  errors?: Float64Array,
): Pick<Measured, 'axes' | 'quantities'> {
  return {
    axes: [sourceAxis(sources)],
    quantities: CROSS_SECTIONS.map((key) => ({
      name: `${key}_cross_section`,
      unit: 'm²',
      values: Float64Array.from(rows, (row) => row[key]),
      errors,
    })),
  };
}

async function measureCrossSections(
  factorization: Factorization,
  sources: Direction[],
  options: SolveOptions,
): Promise<Measured> {
  const { sections, errors, outcome } = await factorization.crossSections(
    Float64Array.from(sources.flatMap(unitVector)),
    options,
  );
  const imbalance = sections.reduce(
    (worst, { scattering, absorption, extinction }) =>
      Math.max(
        worst,
        Math.abs(scattering + absorption - extinction) / (scattering + Math.abs(absorption)),
      ),
    0,
  );
  const warning = `The extinction differs from scattering plus absorption by ${formatNumber(100 * imbalance, 2)} %. On a body much smaller than the wavelength, trust that sum; otherwise refine.`;
  return {
    ...crossSectionValues(sources, sections, errors),
    outcome,
    warnings: imbalance > ENERGY_BALANCE ? [warning] : [],
  };
}

async function measure(
  factorization: Factorization,
  question: Question & { result: { axis?: Direction; withDirect?: boolean } },
  options: SolveOptions,
): Promise<Measured & Pick<Dataset, 'pattern'>> {
  const { excitation, result } = question;
  if (excitation.kind === 'planeWaves')
    return measureCrossSections(factorization, directionList(excitation.directions), options);
  const [load] = loadsOf(question, factorization);
  if (load.kind === 'planeWave') throw new Error('A plane wave radiates no finite power.');
  const { errors, outcome, warnings, regions, ...totals } = await factorization.radiation(
    load.kind === 'pointSources' && result.withDirect === false
      ? { ...load, withoutDirect: true }
      : load,
    result.axis && unitVector(result.axis),
    options,
  );
  const axis = result.axis ?? directionOfVector(totals.axis);
  const factor = 10 ** (totals.directivityIndex / 10);
  const planeWavePower = regions.reduce((sum, region) => sum + region.planeWavePower, 0);
  const quantities: Quantity[] = [
    single('radiated_power', 'W', totals.radiatedPower, errors?.[0]),
    single('absorbed_power', 'W', totals.absorbedPower),
    // What would be radiated if every direction were as loud as the axis.
    single('axial_power', 'W', factor * totals.radiatedPower, errors && factor * errors[0]),
    { ...single('axis_azimuth', 'deg', axis.azimuth), role: 'label' },
    { ...single('axis_elevation', 'deg', axis.elevation), role: 'label' },
    ...(regions.length > 0 ? [single('plane_wave_power', 'W', planeWavePower)] : []),
    ...regions.map(({ region, impedance: { re, im } }, at): Quantity => ({
      name: 'radiation_impedance',
      unit: '',
      region,
      role: 'ratio',
      isComplex: true,
      values: Float64Array.of(re, im),
      errors: errors?.slice(at + 1, at + 2),
    })),
  ];
  return { axes: [], quantities, pattern: totals.pattern, outcome, warnings };
}

function present(dataset: Dataset): Dataset {
  if (dataset.axes.some(({ name }) => name === 'source')) return dataset;
  const power = quantityOf(dataset, 'radiated_power');
  const quantities = dataset.quantities.map((each): Quantity => {
    if (each.name === 'axial_power')
      return derived(
        each,
        'directivity_index',
        'dB',
        (row) => 10 * Math.log10(each.values[row] / power.values[row] || NaN),
      );
    if (each.name !== 'plane_wave_power') return each;
    return {
      ...derived(each, 'radiation_efficiency', '', (row) => power.values[row] / each.values[row]),
      errors: power.errors?.map((error, row) => error / each.values[row]),
    };
  });
  return { ...dataset, quantities };
}

export const totals: Observable<'totals'> = { measure, present };

export const power: Observable<'power'> = {
  measure,
  present(dataset) {
    const [radiated, ...rest] = present(dataset).quantities;
    return {
      ...dataset,
      quantities: [radiated, decibels(radiated, 'power_level', REFERENCE_POWER, 10), ...rest],
    };
  },
};
