import type { PatchMesh } from '../../solver/display/display-mesh.js';
import type { Excitation } from '../../solver/field/excitation.js';
import { pointSourceFarField } from '../../solver/field/point-sources.js';
import type { CrossSections, Radiation } from '../../solver/field/radiation.js';
import { greenSources } from '../../solver/field/solution.js';
import type { SurfaceField } from '../../solver/field/surface-field.js';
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
import type { Factorization } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';

/** The share by which the cross sections may fail the optical theorem without a warning. */
const ENERGY_BALANCE = 0.02;

export interface FarFieldAnswer {
  kind: 'farField';
  /** `none` for point sources and vibration. */
  sources: Direction[] | 'monostatic' | 'none';
  receivers: DirectionGrid;
  /** Source by source: in m for plane waves, and else in Pa·m. */
  amplitudes: Float64Array;
}

export interface PressureAnswer {
  kind: 'pressure';
  points: Float64Array;
  /** Where the points are those of a slice. */
  slice?: Slice;
  /** Pa. Both are 0 at a point that is void. */
  scattered: Float64Array;
  total: Float64Array;
  /** 1 inside a body, or at a source itself. */
  isVoid: Uint8Array;
  /** Pa, for 0 dB. */
  referencePressure: number;
}

export interface SurfaceAnswer extends Omit<SurfaceField, 'warnings'> {
  kind: 'surface';
  mesh: PatchMesh;
  regionNames: string[];
  referencePressure: number;
}

export interface CrossSectionAnswer {
  kind: 'crossSections';
  crossSections: (CrossSections & { source: Direction })[];
}

export interface RadiationAnswer extends Omit<Radiation, 'axis'> {
  kind: 'radiation';
  axis: Direction;
}

type Values = (
  FarFieldAnswer | PressureAnswer | SurfaceAnswer | CrossSectionAnswer | RadiationAnswer
) & { warnings: string[] };

/**
 * Complex arrays hold real and imaginary parts in turn, in `convention`. The warnings begin with
 * those of the factorization.
 */
export type Answer = Values & { frequency: number; convention: Convention };

/** Takes a question that has passed `questionSchema`. */
export async function answer(
  factorization: Factorization,
  question: Question,
  options: JobOptions = {},
): Promise<Answer> {
  const values = await valuesFor(factorization, question, options);
  const { frequency, medium } = factorization.settings;
  const warnings = [...factorization.summary.warnings, ...values.warnings];
  const needsDensity =
    question.excitation.kind === 'vibration' || ['surface', 'radiation'].includes(values.kind);
  if (needsDensity && isGas(medium) && medium.density > 500) {
    warnings.push(
      `The medium has the sound speed of a gas but a density of ${formatNumber(medium.density)} kg/m³, and this result depends on the density.`,
    );
  }
  return { ...values, frequency, convention: question.convention, warnings };
}

async function valuesFor(
  factorization: Factorization,
  question: Question,
  options: JobOptions,
): Promise<Values> {
  const { result, convention } = question;
  if (result.kind === 'farField') {
    const field = await farField(factorization, question, result, options);
    return { ...field, amplitudes: convertedArray(field.amplitudes, convention) };
  }
  if (result.kind === 'totals') return totals(factorization, question, result.axis, options);

  const { body, settings } = factorization;
  const reference = referencePressure(settings.medium);
  if (result.kind === 'surface') {
    const field = await factorization.surface(soleExcitation(question), options);
    return {
      ...field,
      kind: 'surface',
      pressure: convertedArray(field.pressure, convention),
      velocity: convertedArray(field.velocity, convention),
      mesh: await factorization.patchMesh(),
      regionNames: body.mesh.regionNames,
      referencePressure: reference,
    };
  }

  const slice = result.kind === 'slice' ? placedSlice(result.slice, body.report.bounds) : undefined;
  const listed = result.kind === 'points' ? result.points : [];
  const points = slice ? slicePoints(slice) : Float64Array.from(listed);
  const field = await factorization.pressure(soleExcitation(question), points, options);
  if (!field.isVoid.includes(0))
    field.warnings.push('No point lies in the fluid. Are the coordinates in metres?');
  return {
    ...field,
    kind: 'pressure',
    points,
    slice,
    scattered: convertedArray(field.scattered, convention),
    total: convertedArray(field.total, convention),
    referencePressure: reference,
  };
}

async function farField(
  factorization: Factorization,
  question: Question,
  { receivers, withDirect }: Extract<Wanted, { kind: 'farField' }>,
  options: JobOptions,
): Promise<FarFieldAnswer & { warnings: string[] }> {
  const { excitation } = question;
  const heading = { kind: 'farField' as const, receivers, warnings: [] };
  if (excitation.kind === 'monostatic') {
    const amplitudes = await factorization.farField({ receivers }, options);
    return { ...heading, sources: 'monostatic', amplitudes };
  }
  const vectors = unitVectors(receivers);
  if (excitation.kind === 'planeWaves') {
    const sources = directionList(excitation.directions);
    // A lone wave gets every thread for its receivers.
    const amplitudes = await (sources.length === 1
      ? factorization.bistatic(unitVector(sources[0]), vectors, options)
      : factorization.matrix(Float64Array.from(sources.flatMap(unitVector)), vectors, options));
    return { ...heading, sources, amplitudes };
  }
  const sole = soleExcitation(question);
  const field = await factorization.radiate(sole, vectors, options);
  if (withDirect && sole.kind === 'pointSources') {
    const { wavenumber } = factorization.summary;
    pointSourceFarField(greenSources(sole), wavenumber, vectors).forEach((part, at) => {
      field.amplitudes[at] += part;
    });
  }
  return { ...heading, ...field, sources: 'none' };
}

async function totals(
  factorization: Factorization,
  question: Question,
  axis: Direction | undefined,
  options: JobOptions,
): Promise<Values> {
  const { excitation } = question;
  if (excitation.kind === 'planeWaves')
    return crossSections(factorization, directionList(excitation.directions), options);
  const sole = soleExcitation(question);
  if (sole.kind === 'planeWave') throw new Error('A plane wave radiates no finite power.');
  const radiation = await factorization.radiation(sole, axis && unitVector(axis), options);
  const [x, y, z] = radiation.axis;
  const loudest = {
    azimuth: (180 / Math.PI) * Math.atan2(y, x),
    elevation: (180 / Math.PI) * Math.atan2(z, Math.hypot(x, y)),
  };
  return { ...radiation, kind: 'radiation', axis: axis ?? loudest };
}

async function crossSections(
  factorization: Factorization,
  sources: Direction[],
  options: JobOptions,
): Promise<Values> {
  const rows: CrossSectionAnswer['crossSections'] = [];
  let imbalance = 0;
  for (const source of sources) {
    const sections = await factorization.crossSections(unitVector(source), {
      ...options,
      onProgress(progress) {
        const fraction = (rows.length + progress.fraction) / sources.length;
        options.onProgress?.(progress.phase === 'solve' ? { ...progress, fraction } : progress);
      },
    });
    rows.push({ source, ...sections });
    const { scattering, absorption, extinction } = sections;
    const excess = Math.abs(scattering + absorption - extinction);
    imbalance = Math.max(imbalance, excess / (scattering + Math.abs(absorption)));
  }
  const warning = `The extinction differs from scattering plus absorption by ${formatNumber(100 * imbalance, 2)} %. On a body much smaller than the wavelength, trust that sum; otherwise refine.`;
  return {
    kind: 'crossSections',
    crossSections: rows,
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
