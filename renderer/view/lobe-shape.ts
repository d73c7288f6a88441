import { unitVector, type DirectionGrid } from '../../main/contract/directions.js';
import { SEQUENTIAL } from './colour-maps.js';
import { decibelRange, rampPaint, type Paint } from './paint.js';

/** In body radii, at the top of the legend. */
export const LOBE_RADIUS = 1.5;
const MOST_ANGLES = 721;

export interface LobeShape {
  positions: Float32Array;
  triangles: Uint32Array;
  paint: Paint;
}

/** Levels in dB over a grid of directions, with the azimuth varying fastest. */
export interface LobeData {
  receivers: DirectionGrid;
  levels: Float64Array;
  title: string;
  unit: string;
}

/** The radius is linear in the level. */
export function lobeShape({ receivers, levels, title, unit }: LobeData): LobeShape {
  const { azimuths, elevations } = receivers;
  const columns = angleBlocks(azimuths);
  const rows = angleBlocks(elevations);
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
  const positions = new Float32Array(3 * samples.length);
  const values = new Float32Array(2 * samples.length);
  samples.forEach((sample, vertex) => {
    const level = sample.level > low ? sample.level : low;
    const radius = (LOBE_RADIUS * (level - low)) / (high - low);
    positions.set(
      unitVector(sample).map((part) => part * radius),
      3 * vertex,
    );
    values[2 * vertex] = level;
  });
  return {
    positions,
    triangles: gridTriangles(rows.length, columns.length),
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
