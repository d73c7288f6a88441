import { patchOfNodes } from '../../solver/surface/patches.js';
import { pointAt } from '../../geometry/vector.js';
import { pressureLevel } from '../contract/level.js';
import type { Answer, PressureAnswer, SurfaceAnswer } from './answer.js';
import { csvTable, ERROR_COLUMN, type Cell } from './csv-table.js';
import { farFieldCsv } from './far-field-csv.js';

/** The first piece is the header alone, and every table begins with frequency_hz. */
export function* answerCsv(answer: Answer): Generator<string> {
  const { frequency } = answer;
  const errors = answer.listsErrors ? errorsOf(answer) : undefined;
  if (answer.kind === 'farField') {
    const source = answer.sources === 'monostatic' ? undefined : answer.sources;
    yield* farFieldCsv({ ...answer, source, errors });
    return;
  }
  const { columns, count, rowAt } = tableOf(answer);
  yield* csvTable(
    ['frequency_hz', ...columns, ...(errors ? [ERROR_COLUMN] : [])],
    count,
    (index) => {
      const isVoid = answer.kind === 'pressure' && answer.isVoid[index];
      return [frequency, ...rowAt(index), ...(errors ? [isVoid ? undefined : errors[index]] : [])];
    },
  );
}

/** One for each row. */
function errorsOf(answer: Answer): ArrayLike<Cell> {
  if (answer.kind === 'radiation') return [answer.errorEstimate];
  if (answer.kind === 'crossSections') return answer.crossSections.map((row) => row.errorEstimate);
  return answer.errorEstimates ?? [];
}

interface Table {
  columns: string[];
  count: number;
  rowAt: (index: number) => Cell[];
}

function tableOf(answer: Exclude<Answer, { kind: 'farField' }>): Table {
  switch (answer.kind) {
    case 'pressure':
      return pressureTable(answer);
    case 'surface':
      return surfaceTable(answer);
    case 'crossSections':
      return {
        columns: [
          'source_azimuth_deg',
          'source_elevation_deg',
          'scattering_cross_section_m2',
          'absorption_cross_section_m2',
          'extinction_cross_section_m2',
        ],
        count: answer.crossSections.length,
        rowAt(index) {
          const { source, scattering, absorption, extinction } = answer.crossSections[index];
          return [source.azimuth, source.elevation, scattering, absorption, extinction];
        },
      };
    case 'radiation':
      return {
        columns: [
          'radiated_power_w',
          'absorbed_power_w',
          'directivity_index_db',
          'axis_azimuth_deg',
          'axis_elevation_deg',
        ],
        count: 1,
        rowAt: () => [
          answer.radiatedPower,
          answer.absorbedPower,
          answer.directivityIndex,
          answer.axis.azimuth,
          answer.axis.elevation,
        ],
      };
  }
}

function pressureTable(answer: PressureAnswer): Table {
  const { points, scattered, total, isVoid, referencePressure } = answer;
  return {
    columns: [
      ...['x_m', 'y_m', 'z_m'],
      ...['scattered_re_pa', 'scattered_im_pa', 'total_re_pa', 'total_im_pa', 'level_db'],
    ],
    count: isVoid.length,
    rowAt(point) {
      const cells = [
        ...partsAt(scattered, point),
        ...partsAt(total, point),
        levelAt(total, point, referencePressure),
      ];
      return [...pointAt(points, point), ...(isVoid[point] ? cells.fill(undefined) : cells)];
    },
  };
}

function surfaceTable(answer: SurfaceAnswer): Table {
  const { points, normals, weights, pressure, velocity, mesh, regionNames } = answer;
  const patchOf = patchOfNodes(mesh.orders);
  return {
    columns: [
      ...['x_m', 'y_m', 'z_m', 'normal_x', 'normal_y', 'normal_z', 'area_m2', 'region'],
      ...['total_re_pa', 'total_im_pa', 'level_db', 'velocity_re_m_s', 'velocity_im_m_s'],
    ],
    count: weights.length,
    rowAt: (node) => [
      ...pointAt(points, node),
      ...pointAt(normals, node),
      weights[node],
      regionNames[mesh.regions[patchOf[node]]],
      ...partsAt(pressure, node),
      levelAt(pressure, node, answer.referencePressure),
      ...partsAt(velocity, node),
    ],
  };
}

function partsAt(values: Float64Array, index: number): [re: number, im: number] {
  return [values[2 * index], values[2 * index + 1]];
}

/** Zero pressure, as on a soft surface, has no level. */
function levelAt(pressures: Float64Array, index: number, reference: number): Cell {
  const [re, im] = partsAt(pressures, index);
  return re === 0 && im === 0 ? undefined : pressureLevel(re, im, reference);
}
