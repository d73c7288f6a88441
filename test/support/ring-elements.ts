// Quadratic finite elements for ducts of revolution about x: a reference that shares nothing with the solver.
// Time goes as e^(−iωt). The duct is a set of rectangles in x and r, each with nodes of its own.
import { plus, quotient, scaled, times, type Complex } from '../../common/complex.js';

export interface Block {
  x: [number, number];
  r: [number, number];
  /** Over those of the medium. */
  fluid?: { wavenumber: Complex; density: Complex };
}

export interface Duct {
  blocks: Block[];
  /** Z/ρc between two blocks, by their places in the list. They are open to each other unless it says otherwise. */
  sheet?: (first: number, second: number) => Complex | 'rigid' | undefined;
  /** At its least x a piston moves at 1/ρc. With ports, both ends also have the impedance ρc. */
  hasPorts: boolean;
  /** δ_V and (γ − 1) δ_T, on every wall of the medium but the ports. */
  layers?: { viscous: number; thermal: number };
  /** The largest cell, and the smallest beside each corner, in metres. */
  cells: [number, number];
}

const real = (re: number): Complex => ({ re, im: 0 });
const OPEN = real(1e-9);
const GAUSS = [-0.8611363116, -0.3399810436, 0.3399810436, 0.8611363116].map((node, at) => ({
  t: (1 + node) / 2,
  weight: (at % 3 === 0 ? 0.3478548451 : 0.6521451549) / 2,
}));

function gradedLines(
  marks: number[],
  [largest, smallest]: [number, number],
  isPlain: (mark: number) => boolean,
) {
  const sorted = [...new Set(marks)].sort((a, b) => a - b);
  return sorted.flatMap((from, at) => {
    const to = sorted[at + 1];
    if (to === undefined) return [from];
    const steps: number[] = [];
    for (let step = smallest; step < Math.min(largest, (to - from) / 2.5); step *= 3)
      steps.push(step);
    const [after, before] = [from, to].map((mark) => (isPlain(mark) ? [0] : [0, ...steps]));
    const [low, high] = [from + after.at(-1), to - before.at(-1)];
    const count = Math.ceil((high - low) / largest);
    return [
      ...after.map((step) => from + step),
      ...Array.from({ length: count - 1 }, (_, cell) => low + ((cell + 1) * (high - low)) / count),
      ...before
        .slice(1)
        .reverse()
        .map((step) => to - step),
    ];
  });
}

/** ∫ f g and ∫ f′ g′ over one cell of a line, with the radius as the weight if `isRadial`. */
function lineMatrices(from: number, to: number, isRadial: boolean) {
  const [mass, stiffness] = [0, 1].map(() => [0, 1, 2].map(() => [0, 0, 0]));
  for (const { t, weight } of GAUSS) {
    const values = [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)];
    const slopes = [4 * t - 3, 4 - 8 * t, 4 * t - 1].map((slope) => slope / (to - from));
    const size = weight * (to - from) * (isRadial ? from + t * (to - from) : 1);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) {
        mass[i][j] += size * values[i] * values[j];
        stiffness[i][j] += size * slopes[i] * slopes[j];
      }
  }
  return { mass, stiffness };
}

/** The mean pressures on the two ends. */
export function ductPressures(
  wavenumber: number,
  { blocks, sheet, hasPorts, layers, cells }: Duct,
) {
  const lines = (['x', 'r'] as const).map((key) => {
    const marks = blocks.flatMap((block) => block[key]);
    return gradedLines(marks, cells, (mark) =>
      [Math.min(...marks), Math.max(...marks)].includes(mark),
    );
  });
  const [xs, rs] = lines;
  const blockAt = (i: number, j: number) => {
    const [x, r] = [(xs[i] + xs[i + 1]) / 2, (rs[j] + rs[j + 1]) / 2];
    return blocks.findIndex((own) => x > own.x[0] && x < own.x[1] && r > own.r[0] && r < own.r[1]);
  };
  const numbers = new Map<string, number>();
  for (let i = 0; i < 2 * xs.length - 1; i++)
    for (let j = 0; j < 2 * rs.length - 1; j++)
      for (const a of [(i - 1) >> 1, i >> 1])
        for (const b of [(j - 1) >> 1, j >> 1]) {
          const key = `${blockAt(a, b)} ${i} ${j}`;
          if (blockAt(a, b) >= 0 && !numbers.has(key)) numbers.set(key, numbers.size);
        }
  const entries: [number, number, Complex][] = [];
  const ends = [0, 1].map(() => new Float64Array(numbers.size));
  const addLine = (rows: number[], columns: number[], matrix: number[][], factor: Complex) =>
    rows.forEach((row, i) =>
      columns.forEach((column, j) => entries.push([row, column, scaled(factor, matrix[i][j])])),
    );
  const minusIk = { re: 0, im: -wavenumber };

  for (let i = 0; i + 1 < xs.length; i++)
    for (let j = 0; j + 1 < rs.length; j++) {
      const own = blockAt(i, j);
      if (own < 0) continue;
      const { fluid } = blocks[own];
      const [along, across] = [
        lineMatrices(xs[i], xs[i + 1], false),
        lineMatrices(rs[j], rs[j + 1], true),
      ];
      const k = scaled(fluid?.wavenumber ?? real(1), wavenumber);
      const lightness = quotient(real(1), fluid?.density ?? real(1));
      const node = (block: number, a: number, b: number) =>
        numbers.get(`${block} ${2 * i + a} ${2 * j + b}`);
      const places = [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => [a, b]));
      for (const [a, b] of places)
        for (const [c, d] of places) {
          const stiff =
            along.stiffness[a][c] * across.mass[b][d] + along.mass[a][c] * across.stiffness[b][d];
          const heavy = scaled(times(k, k), -along.mass[a][c] * across.mass[b][d]);
          entries.push([
            node(own, a, b),
            node(own, c, d),
            times(lightness, plus(real(stiff), heavy)),
          ]);
        }
      for (const [di, dj] of [
        [-1, 0],
        [1, 0],
        [0, -1],
        [0, 1],
      ]) {
        const other = blockAt(i + di, j + dj);
        if (other === own) continue;
        const sideOf = (block: number) =>
          [0, 1, 2].map((t) => (di ? node(block, 1 + di, t) : node(block, t, 1 + dj)));
        const [{ mass, stiffness }, radius] = di ? [across, 1] : [along, rs[j + (1 + dj) / 2]];
        const end = di && other < 0 ? [-1, xs.length - 1].indexOf(i + di) : -1;
        if (end >= 0)
          sideOf(own).forEach((row, t) => (ends[end][row] += mass[t][0] + mass[t][1] + mass[t][2]));
        const impedance =
          other < 0 ? 'rigid' : (sheet?.(Math.min(own, other), Math.max(own, other)) ?? OPEN);
        if (end >= 0 && hasPorts) addLine(sideOf(own), sideOf(own), mass, minusIk);
        else if (impedance !== 'rigid') {
          const admittance = scaled(quotient(minusIk, impedance), radius);
          addLine(sideOf(own), sideOf(own), mass, admittance);
          addLine(sideOf(own), sideOf(other), mass, scaled(admittance, -1));
        } else if (layers && !fluid) {
          const half = { re: -radius / 2, im: -radius / 2 };
          addLine(sideOf(own), sideOf(own), stiffness, scaled(half, layers.viscous));
          addLine(sideOf(own), sideOf(own), mass, scaled(half, layers.thermal * wavenumber ** 2));
        }
      }
    }
  const pressures = solveBanded(
    entries,
    Array.from(ends[0], (area) => scaled(minusIk, area)),
  );
  const [inlet, outlet] = ends.map((areas) =>
    scaled(
      pressures.reduce((sum, value, at) => plus(sum, scaled(value, areas[at])), real(0)),
      1 / areas.reduce((a, b) => a + b),
    ),
  );
  return { inlet, outlet };
}

/** Gaussian elimination of a symmetric matrix, on the entries at and above its diagonal. */
function solveBanded(entries: [number, number, Complex][], right: Complex[]): Complex[] {
  const count = right.length;
  const width = 1 + entries.reduce((most, [row, column]) => Math.max(most, column - row), 0);
  const [re, im] = [0, 1].map(() => new Float64Array(count * width));
  for (const [row, column, value] of entries) {
    if (column < row) continue;
    re[row * width + column - row] += value.re;
    im[row * width + column - row] += value.im;
  }
  const at = (row: number, offset: number) => ({
    re: re[row * width + offset],
    im: im[row * width + offset],
  });
  for (let row = 0; row < count; row++)
    for (let offset = 1; offset < Math.min(width, count - row); offset++) {
      const factor = quotient(at(row, offset), at(row, 0));
      if (factor.re === 0 && factor.im === 0) continue;
      right[row + offset] = plus(right[row + offset], scaled(times(factor, right[row]), -1));
      for (
        let from = row * width + offset, to = (row + offset) * width;
        from < (row + 1) * width;
        from++, to++
      ) {
        re[to] -= factor.re * re[from] - factor.im * im[from];
        im[to] -= factor.re * im[from] + factor.im * re[from];
      }
    }
  for (let row = count - 1; row >= 0; row--) {
    for (let offset = 1; offset < Math.min(width, count - row); offset++)
      right[row] = plus(right[row], scaled(times(at(row, offset), right[row + offset]), -1));
    right[row] = quotient(right[row], at(row, 0));
  }
  return right;
}

/** What leaves by the outlet over what enters, between ports of one size. */
export function ductTransmission(wavenumber: number, duct: Duct): Complex {
  return scaled(ductPressures(wavenumber, duct).outlet, 2);
}

/** Of air at 20 °C, as Berggren, Bernland and Noreland (2018) have them. */
export function airLayers(frequency: number) {
  const viscous = Math.sqrt((2 * 1.506e-5) / (2 * Math.PI * frequency));
  return { viscous, thermal: (0.4 * viscous) / Math.sqrt(0.708) };
}

/** Miki (1990)'s fit for fibres. */
export function mikiFluid(frequency: number, resistivity: number) {
  const x = frequency / resistivity;
  const wavenumber = { re: 1 + 0.109 * x ** -0.618, im: 0.16 * x ** -0.618 };
  return {
    wavenumber,
    density: times({ re: 1 + 0.07 * x ** -0.632, im: 0.107 * x ** -0.632 }, wavenumber),
  };
}
