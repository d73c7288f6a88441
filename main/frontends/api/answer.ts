// The answer of one frequency, with its values by name. It is a view of a dataset.
import type { PatchMesh } from '../../../solver/display/display-mesh.js';
import type { CrossSections, Radiation } from '../../../solver/field/radiation.js';
import type { SurfaceField } from '../../../solver/field/surface-field.js';
import { InputError } from '../../../common/input-error.js';
import type { Check } from '../../contract/check.js';
import type { Convention } from '../../contract/convention.js';
import { coordinateValues, quantityOf, triplesOf, type Dataset } from '../../contract/dataset.js';
import type { Direction, DirectionGrid } from '../../contract/directions.js';
import type { Question, Slice } from '../../contract/question.js';
import { sourcesOf } from '../../observables/far-field.js';
import { CROSS_SECTIONS } from '../../observables/totals.js';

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
  /** Where there are several plane waves. The values then go source by source. */
  sources?: Direction[];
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
  /** The errors of the pressure in Pa or, at a soft node, of the velocity in m/s. */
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
  /** Of a vibration. Each impedance is the force over ρc × area × velocity. */
  radiationEfficiency?: number;
  radiationImpedance?: { region: string; re: number; im: number }[];
  /** The error of the radiated power, in W. */
  errorEstimate?: number;
}

type Values =
  FarFieldAnswer | PressureAnswer | SurfaceAnswer | CrossSectionAnswer | RadiationAnswer;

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
  /** The same values, over their axes. */
  dataset: Dataset;
  warnings: string[];
};

export function requireAnswerable({ result: { kind } }: Question): void {
  if (!['farField', 'points', 'slice', 'surface', 'totals'].includes(kind))
    throw new InputError(`A result of the kind "${kind}" is a dataset: ask for it with run.`);
}

export function answerOf(dataset: Dataset, question: Question): Answer {
  const { convention, check, warnings } = dataset;
  const [frequency] = coordinateValues(dataset, 'frequency');
  return {
    ...valuesOf(dataset, question),
    frequency,
    convention,
    check,
    listsErrors: question.errors,
    dataset,
    warnings,
  };
}

function valuesOf(dataset: Dataset, question: Question): Values {
  const { result } = question;
  const { referencePressure, slice, surface } = dataset;
  const [{ values, errors }] = dataset.quantities;
  const of = (name: string): Float64Array => quantityOf(dataset, name).values;
  const sources = sourcesOf(question);
  if (result.kind === 'farField')
    return {
      kind: 'farField',
      receivers: result.receivers,
      sources,
      amplitudes: values,
      errorEstimates: errors,
    };
  if (surface) {
    const nodes = {
      points: triplesOf(dataset),
      normals: triplesOf(dataset, 'normal_'),
      weights: coordinateValues(dataset, 'area'),
    };
    return {
      kind: 'surface',
      ...nodes,
      pressure: values,
      velocity: of('velocity'),
      errorEstimates: errors,
      ...surface,
      referencePressure,
    };
  }
  if (result.kind !== 'totals') {
    const points = triplesOf(dataset);
    const filled = (own: Float64Array): Float64Array =>
      own.map((part) => (Number.isNaN(part) ? 0 : part));
    return {
      kind: 'pressure',
      points,
      slice,
      ...(Array.isArray(sources) && sources.length > 1 && { sources }),
      scattered: filled(values),
      total: filled(of('total')),
      errorEstimates: errors && filled(errors),
      isVoid: new Uint8Array(points.length / 3).map((_, point) =>
        Number(Number.isNaN(values[2 * point])),
      ),
      referencePressure,
    };
  }
  if (Array.isArray(sources)) {
    const [scattering, absorption, extinction] = CROSS_SECTIONS.map((key) =>
      of(`${key}_cross_section`),
    );
    const crossSections = sources.map((source, at) => ({
      source,
      scattering: scattering[at],
      absorption: absorption[at],
      extinction: extinction[at],
      errorEstimate: errors?.[at],
    }));
    return { kind: 'crossSections', crossSections };
  }
  const impedances = dataset.quantities.flatMap(({ region, values: [re, im] }) =>
    region === undefined ? [] : { region, re, im },
  );
  return {
    kind: 'radiation',
    radiatedPower: values[0],
    absorbedPower: of('absorbed_power')[0],
    directivityIndex: of('directivity_index')[0],
    axis: { azimuth: of('axis_azimuth')[0], elevation: of('axis_elevation')[0] },
    ...(impedances.length > 0 && {
      radiationEfficiency: of('radiation_efficiency')[0],
      radiationImpedance: impedances,
    }),
    errorEstimate: errors?.[0],
  };
}
