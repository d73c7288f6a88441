import {
  decibels,
  derived,
  quantityOf,
  single,
  type Dataset,
  type Quantity,
} from '../contract/dataset.js';
import { directionOfVector, unitVector, type Direction } from '../contract/directions.js';
import { formatNumber } from '../contract/format.js';
import { directionList, type Question } from '../contract/question.js';
import type { Answer } from '../engine/factorization.js';
import { loadsOf, sourceAxis } from './loads.js';
import { reading, type Measured, type Observable, type Posed, type Reading } from './observable.js';
import { powerReading, powersOf } from './drivers/power.js';

/** The share by which the cross sections may fail the optical theorem without a warning. */
const ENERGY_BALANCE = 0.02;
/** W, for a power level of 0 dB. */
const REFERENCE_POWER = 1e-12;

export const CROSS_SECTIONS = ['scattering', 'absorption', 'extinction'] as const;

/** Each row's error holds for all three. */
function crossSectionsFrom(
  sources: Direction[],
  { sections, errors }: Answer<'crossSections'>,
): Measured {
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
    axes: [sourceAxis(sources)],
    quantities: CROSS_SECTIONS.map((key) => ({
      name: `${key}_cross_section`,
      unit: 'm²',
      values: Float64Array.from(sections, (row) => row[key]),
      errors,
    })),
    warnings: imbalance > ENERGY_BALANCE ? [warning] : [],
  };
}

function declare(
  problem: Posed,
  question: Question & { result: { axis?: Direction; withDirect?: boolean } },
): Reading {
  const { excitation, result } = question;
  if (excitation.kind === 'planeWaves') {
    const sources = directionList(excitation.directions);
    const directions = Float64Array.from(sources.flatMap(unitVector));
    return reading({ kind: 'crossSections', directions }, (answer) =>
      crossSectionsFrom(sources, answer),
    );
  }
  if (excitation.kind === 'drivers') return powerReading(problem, question);
  const [load] = loadsOf(question, problem);
  if (load.kind === 'planeWave') throw new Error('A plane wave radiates no finite power.');
  const drive =
    load.kind === 'pointSources' && result.withDirect === false
      ? { ...load, withoutDirect: true }
      : load;
  const axis = result.axis && unitVector(result.axis);
  return reading({ kind: 'radiation', drive, axis }, (answer) => powersFrom(answer, result.axis));
}

function powersFrom(
  { errors, regions, ...totals }: Answer<'radiation'>,
  axis = directionOfVector(totals.axis),
): Measured {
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
  return { axes: [], quantities, pattern: totals.pattern };
}

function present(dataset: Dataset): Dataset {
  if (dataset.axes.some(({ name }) => name === 'drive')) return dataset;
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

export const totals: Observable<'totals'> = {
  title: 'Totals',
  keys: [],
  optionalKeys: ['axis', 'withDirect'],
  flag: 'cross sections, or radiated power and directivity index',
  inInterior: 'also',
  objection: ({ excitation, result }) =>
    excitation.kind === 'planeWaves' &&
    !!result.axis &&
    'A plane wave has cross sections, and no directivity index on an axis.',
  declare,
  operate: powersOf,
  present,
};

export const power: Observable<'power'> = {
  title: 'Power and impedance',
  keys: [],
  optionalKeys: ['axis'],
  flag: 'power level, efficiency, directivity index and radiation impedance',
  isDriven: true,
  inInterior: 'also',

  declare,
  operate: powersOf,
  present(dataset) {
    const [radiated, ...rest] = present(dataset).quantities;
    return {
      ...dataset,
      quantities: [radiated, decibels(radiated, 'power_level', REFERENCE_POWER, 10), ...rest],
    };
  },
};
