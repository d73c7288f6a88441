import type { Checked } from '../../solver/check/answers.js';
import type { PatchMesh } from '../../solver/display/display-mesh.js';
import type { Excitation } from '../../solver/field/excitation.js';
import type { CrossSections, Radiation } from '../../solver/field/radiation.js';
import type { SurfaceField } from '../../solver/field/surface-field.js';
import type { Check } from '../contract/check.js';
import { converted, convertedArray, type Convention } from '../contract/convention.js';
import {
  unitVector,
  unitVectors,
  type Direction,
  type DirectionGrid,
} from '../contract/directions.js';
import { formatNumber } from '../contract/format.js';
import { isGas, referencePressure } from '../contract/level.js';
import { directionList, type Question, type Slice, type Wanted } from '../contract/question.js';
import { placedSlice, slicePoints } from '../contract/slice.js';
import type { Factorization, SolveOptions } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';
import { verdictOn } from './verdict.js';
import { waveFarFields } from './wave-far-fields.js';

/** The share by which the cross sections may fail the optical theorem without a warning. */
const ENERGY_BALANCE = 0.02;

export interface FarFieldAnswer {
  kind: 'farField';
  /** `none` for point sources and vibration. */
  sources: Direction[] | 'monostatic' | 'none';
  receivers: DirectionGrid;
  /** Source by source: in m for plane waves, and else in Pa·m. */
  amplitudes: Float64Array;
  /** The absolute error of each amplitude. Like every error here, absent unless it was checked. */
  errorEstimates?: Float64Array;
}

export interface PressureAnswer {
  kind: 'pressure';
  points: Float64Array;
  /** Where the points are those of a slice. */
  slice?: Slice;
  /** Pa. Both are 0 at a point that is void. */
  scattered: Float64Array;
  total: Float64Array;
  /** Pa, for the scattered pressure and the total alike. */
  errorEstimates?: Float64Array;
  /** 1 inside a body, or at a source itself. */
  isVoid: Uint8Array;
  /** Pa, for 0 dB. */
  referencePressure: number;
}

export interface SurfaceAnswer extends SurfaceField {
  kind: 'surface';
  /** Of the pressure in Pa or, at a soft node, of the velocity in m/s. */
  errorEstimates?: Float64Array;
  mesh: PatchMesh;
  regionNames: string[];
  referencePressure: number;
}

export interface CrossSectionAnswer {
  kind: 'crossSections';
  /** The error is in m², and holds for all three. */
  crossSections: (CrossSections & { source: Direction; errorEstimate?: number })[];
}

export interface RadiationAnswer extends Omit<Radiation, 'axis'> {
  kind: 'radiation';
  axis: Direction;
  /** Of the radiated power, in W. */
  errorEstimate?: number;
}

type Values =
  FarFieldAnswer | PressureAnswer | SurfaceAnswer | CrossSectionAnswer | RadiationAnswer;
type Found = { values: Values } & Pick<Checked, 'outcome' | 'warnings'>;

/**
 * Complex arrays hold real and imaginary parts in turn, in `convention`. The warnings begin with
 * those of the factorization that still hold.
 */
export type Answer = Values & {
  frequency: number;
  convention: Convention;
  /** Absent from an answer that was not checked. */
  check?: Check;
  /** The question asked for the errors in its CSV or VTU. */
  listsErrors?: boolean;
  warnings: string[];
};

/** Takes a question that has passed `questionSchema`. */
export async function answer(
  factorization: Factorization,
  question: Question,
  job: JobOptions = {},
): Promise<Answer> {
  const options = { ...job, accuracy: question.accuracy, unchecked: question.unchecked };
  const { values, outcome, warnings: own } = await valuesFor(factorization, question, options);
  const { frequency, medium } = factorization.settings;
  const { check, warnings } = verdictOn(factorization, outcome, options);
  warnings.push(...own);
  const needsDensity =
    question.excitation.kind === 'vibration' || ['surface', 'radiation'].includes(values.kind);
  if (needsDensity && isGas(medium) && medium.density > 500) {
    warnings.push(
      `The medium has the sound speed of a gas but a density of ${formatNumber(medium.density)} kg/m³, and this result depends on the density.`,
    );
  }
  return {
    ...values,
    frequency,
    convention: question.convention,
    check,
    listsErrors: question.errors,
    warnings,
  };
}

async function valuesFor(
  factorization: Factorization,
  question: Question,
  options: SolveOptions,
): Promise<Found> {
  const { result, convention } = question;
  if (result.kind === 'farField') return farField(factorization, question, result, options);
  if (result.kind === 'totals') return totals(factorization, question, result.axis, options);

  const { body, settings } = factorization;
  const reference = referencePressure(settings.medium);
  if (result.kind === 'surface') {
    const { errors, outcome, warnings, ...field } = await factorization.surface(
      soleExcitation(question),
      options,
    );
    const values: SurfaceAnswer = {
      ...field,
      kind: 'surface',
      pressure: convertedArray(field.pressure, convention),
      velocity: convertedArray(field.velocity, convention),
      errorEstimates: errors,
      mesh: await factorization.patchMesh(),
      regionNames: body.mesh.regionNames,
      referencePressure: reference,
    };
    return { values, outcome, warnings };
  }

  const slice = result.kind === 'slice' ? placedSlice(result.slice, body.report.bounds) : undefined;
  const listed = result.kind === 'points' ? result.points : [];
  const points = slice ? slicePoints(slice) : Float64Array.from(listed);
  const { scattered, total, isVoid, errors, outcome, warnings } = await factorization.pressure(
    soleExcitation(question),
    points,
    options,
  );
  if (!isVoid.includes(0))
    warnings.push('No point lies in the fluid. Are the coordinates in metres?');
  const values: PressureAnswer = {
    kind: 'pressure',
    points,
    slice,
    scattered: convertedArray(scattered, convention),
    total: convertedArray(total, convention),
    errorEstimates: errors?.map((error, point) => (isVoid[point] ? 0 : error)),
    isVoid,
    referencePressure: reference,
  };
  return { values, outcome, warnings };
}

async function farField(
  factorization: Factorization,
  question: Question,
  { receivers, withDirect }: Extract<Wanted, { kind: 'farField' }>,
  options: SolveOptions,
): Promise<Found> {
  const { excitation, convention } = question;
  const found = (
    sources: FarFieldAnswer['sources'],
    { amplitudes, errors, outcome, warnings }: Checked & { amplitudes: Float64Array },
  ): Found => ({
    values: {
      kind: 'farField',
      receivers,
      sources,
      amplitudes: convertedArray(amplitudes, convention),
      errorEstimates: errors,
    },
    outcome,
    warnings,
  });
  const vectors = unitVectors(receivers);
  if (excitation.kind === 'monostatic') {
    const echoes = (): Promise<Float64Array> => factorization.echoes(receivers, options);
    return found(
      'monostatic',
      await waveFarFields(factorization, vectors, undefined, echoes, options),
    );
  }
  if (excitation.kind !== 'planeWaves')
    return found(
      'none',
      await factorization.radiate(soleExcitation(question), vectors, { ...options, withDirect }),
    );
  const sources = directionList(excitation.directions);
  const from = Float64Array.from(sources.flatMap(unitVector));
  // A lone wave gets every thread for its receivers.
  const patterns = (): Promise<Float64Array> =>
    sources.length === 1
      ? factorization.bistatic(unitVector(sources[0]), vectors, options)
      : factorization.matrix(from, vectors, options);
  return found(sources, await waveFarFields(factorization, from, vectors, patterns, options));
}

async function totals(
  factorization: Factorization,
  question: Question,
  axis: Direction | undefined,
  options: SolveOptions,
): Promise<Found> {
  const { excitation } = question;
  if (excitation.kind === 'planeWaves')
    return crossSections(factorization, directionList(excitation.directions), options);
  const sole = soleExcitation(question);
  if (sole.kind === 'planeWave') throw new Error('A plane wave radiates no finite power.');
  const { errors, outcome, warnings, ...radiation } = await factorization.radiation(
    sole,
    axis && unitVector(axis),
    options,
  );
  const [x, y, z] = radiation.axis;
  const loudest = {
    azimuth: (180 / Math.PI) * Math.atan2(y, x),
    elevation: (180 / Math.PI) * Math.atan2(z, Math.hypot(x, y)),
  };
  return {
    values: { ...radiation, kind: 'radiation', axis: axis ?? loudest, errorEstimate: errors?.[0] },
    outcome,
    warnings,
  };
}

async function crossSections(
  factorization: Factorization,
  sources: Direction[],
  options: SolveOptions,
): Promise<Found> {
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
  const rows = sections.map((row, at) => ({
    source: sources[at],
    ...row,
    errorEstimate: errors?.[at],
  }));
  return {
    values: { kind: 'crossSections', crossSections: rows },
    outcome,
    warnings: imbalance > ENERGY_BALANCE ? [warning] : [],
  };
}

/** In the solver's convention, for a question that needs one solve. */
export function soleExcitation({
  excitation,
  convention,
}: Pick<Question, 'excitation' | 'convention'>): Excitation {
  switch (excitation.kind) {
    case 'monostatic':
      throw new Error('A monostatic sweep has no one excitation.');
    case 'planeWaves':
      return { kind: 'planeWave', direction: unitVector(directionList(excitation.directions)[0]) };
    case 'pointSources':
      return {
        kind: 'pointSources',
        sources: excitation.sources.map(({ position, strength }) => ({
          position,
          strength: converted(strength, convention),
        })),
      };
    case 'vibration':
      return {
        kind: 'vibration',
        velocities: excitation.velocities.map(({ region, velocity }) => ({
          region,
          velocity: converted(velocity, convention),
        })),
      };
  }
}
