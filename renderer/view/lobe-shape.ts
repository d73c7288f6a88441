import { unitVector, type DirectionGrid } from '../../main/contract/directions.js';
import type { FarFieldData } from '../../main/contract/results.js';
import { quantitiesOf } from '../plots/quantities.js';
import { SEQUENTIAL } from './colour-maps.js';
import { decibelRange, rampPaint, type Paint } from './paint.js';

/** In body radii, at the top of the legend. */
export const LOBE_RADIUS = 1.5;
/** At the foot of the legend. A cut goes round the body; a surface takes its place. */
export const CUT_FLOOR = 1.03;
const MOST_ANGLES = 721;

export interface LobeShape {
  isCut: boolean;
  positions: Float32Array;
  /** None for a cut, whose positions are a curve. */
  triangles: Uint32Array;
  /** Per vertex: 0 at the foot of the legend and 1 at its top. */
  fractions: number[];
  paint: Paint;
}

/** Levels in dB over a grid of directions, with the azimuth varying fastest. */
export interface LobeData {
  receivers: DirectionGrid;
  levels: Float64Array;
  title: string;
  unit: string;
}

export function lobesOf(data: FarFieldData): LobeData {
  const { receivers, amplitudes, excitation } = data;
  const { name, unit, of } = quantitiesOf(data).targetStrength;
  const levels = new Float64Array(amplitudes.length / 2).map((_, at) =>
    of(amplitudes[2 * at], amplitudes[2 * at + 1]),
  );
  return {
    receivers,
    levels,
    unit,
    title: excitation.kind === 'planeWaves' ? 'Bistatic strength' : name,
  };
}

/** The radius is linear in the level. */
export function lobeShape({ receivers, levels, title, unit }: LobeData): LobeShape {
  const { azimuths, elevations } = receivers;
  const columns = angleBlocks(azimuths);
  const rows = angleBlocks(elevations);
  const isCut = columns.length === 1 || rows.length === 1;
  const samples = rows.flatMap((row) =>
    columns.map((column) => {
      // The strongest of a block stands for it, so that thinning loses no narrow lobe.
      let level = -Infinity;
      for (const elevation of row.members) {
        for (const azimuth of column.members) {
          const own = levels[elevation * azimuths.length + azimuth];
          if (own > level) level = own;
        }
      }
      return {
        azimuth: column.angle,
        elevation: row.angle,
        level,
      };
    }),
  );
  const range = decibelRange(samples.reduce((peak, { level }) => Math.max(peak, level), -Infinity));
  const [low, high] = range;
  const floor = isCut ? CUT_FLOOR : 0;
  const positions = new Float32Array(3 * samples.length);
  const values = new Float32Array(2 * samples.length);
  const fractions = samples.map((sample, vertex) => {
    const level = sample.level > low ? sample.level : low;
    const fraction = (level - low) / (high - low);
    const radius = floor + (LOBE_RADIUS - floor) * fraction;
    positions.set(
      unitVector(sample).map((part) => part * radius),
      3 * vertex,
    );
    values[2 * vertex] = level;
    return fraction;
  });
  return {
    isCut,
    positions,
    triangles: gridTriangles(rows.length, columns.length),
    fractions,
    paint: rampPaint({ values, part: 'real', range, colours: SEQUENTIAL }, title, unit),
  };
}

/** Runs of neighbouring angles, in rising order. The first comes again if they go all round. */
function angleBlocks(angles: number[]): { angle: number; members: number[] }[] {
  const order = [...angles.keys()].sort((a, b) => angles[a] - angles[b]);
  const size = Math.ceil(order.length / MOST_ANGLES);
  const blocks = Array.from({ length: Math.ceil(order.length / size) }, (_, block) => {
    const members = order.slice(block * size, (block + 1) * size);
    return { angle: angles[members[members.length >> 1]], members };
  });
  const span = blocks[blocks.length - 1].angle - blocks[0].angle;
  const isOneStepShort = span < 360 && 360 - span <= (1.01 * span) / (blocks.length - 1);
  return blocks.length > 2 && isOneStepShort ? [...blocks, blocks[0]] : blocks;
}

function gridTriangles(rows: number, columns: number): Uint32Array {
  const triangles = new Uint32Array(6 * (rows - 1) * (columns - 1));
  for (let row = 0, at = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++, at += 6) {
      const corner = row * columns + column;
      const above = corner + columns;
      triangles.set([corner, corner + 1, above + 1, corner, above + 1, above], at);
    }
  }
  return triangles;
}
