// Whole jobs drawn from a seed: a body, its surroundings, a material table, a range and a derived
// result. Each has a closed form at every frequency.
import { polar, quotient, scaled, times, type Complex } from '../../common/complex.js';
import { seededRandom } from '../../common/random.js';
import { bodyFromMesh } from '../../geometry/body.js';
import { gaussLegendre } from '../../geometry/measure.js';
import type { Mesh } from '../../geometry/mesh.js';
import { mirrorBody } from '../../geometry/planes/mirror.js';
import { splitMesh } from '../../geometry/planes/split-mesh.js';
import { spherePoints } from '../../geometry/sphere-points.js';
import { distance, dot, length, pointAt, type Vector } from '../../geometry/vector.js';
import { unitVector } from '../../main/contract/directions.js';
import { tidied } from '../../main/contract/frequency-range.js';
import { media } from '../../main/contract/media.js';
import type { Study } from '../../main/contract/study.js';
import { toleranceFor } from '../../solver/settings.js';
import { asking, vibrating } from './exact-cases.js';
import { I, layeredSphere, legendre, minus, plus, real, sphericalWaves } from './exact-layers.js';
import { pressureInSphere } from './exact-rooms.js';
import { boxMesh, icosphere } from './mesh-generators.js';

export interface GeneratedJob {
  name: string;
  study: Study;
  /** The name of the quantity to judge, and its rows at one frequency. */
  quantity: string;
  exact: (frequency: number) => Complex[];
  /** Where the closed form has a corner. */
  corners?: number[];
  /** Of a band's mean, where the closed form needs more than a few hundred. */
  samples?: number;
  /** Takes the place of the root mean squares of `exact`, given them. */
  fromBand?: (means: number[]) => number[];
}

const { density, soundSpeed } = media.air;
const wavenumberAt = (frequency: number) => (2 * Math.PI * frequency) / soundSpeed;
const frequencyAt = (wavenumber: number) => (wavenumber * soundSpeed) / (2 * Math.PI);
const RIGID = real(1e12);

function drawing(random: () => number) {
  const between = (low: number, high: number) => low + (high - low) * random();
  const ratio = (low: number, high: number) => low * (high / low) ** random();
  const oneOf = <Item>(...items: Item[]) => items[Math.floor(items.length * random())];
  return {
    between,
    ratio,
    oneOf,
    /** In even steps or in even ratios. */
    range(low: number, high: number, most = 400) {
      const [count, isEven] = [Math.round(ratio(40, most)), random() < 0.6];
      return Array.from({ length: count }, (_, at) => at / (count - 1)).map((share) =>
        tidied(isEven ? low + share * (high - low) : low * (high / low) ** share),
      );
    },
    /** Over more than the range: a few wide steps, and perhaps a narrow bump. */
    table(low: number, high: number, least: number, most: number) {
      const places = [
        low / 8,
        8 * high,
        ...Array.from({ length: oneOf(0, 1, 2) }, () => ratio(low, high)),
      ];
      const rows = places.map((frequency) => ({ frequency, value: ratio(least, most) }));
      rows.sort((a, b) => a.frequency - b.frequency);
      const [middle, width] = [ratio(low, high), ratio(0.005, 0.05)];
      const bump = [-1, 0, 1].map((side) => {
        const frequency = middle * (1 + side * width);
        return { frequency, value: linear(rows, frequency) * (side ? 1 : between(0.6, 1.4)) };
      });
      return [...rows, ...oneOf([], bump)].sort((a, b) => a.frequency - b.frequency);
    },
  };
}
type Draw = ReturnType<typeof drawing>;

function linear(rows: { frequency: number; value: number }[], frequency: number): number {
  const above = Math.max(
    rows.findIndex((row) => row.frequency >= frequency),
    1,
  );
  const [a, b] = [rows[above - 1], rows[above]];
  return a.value + ((b.value - a.value) * (frequency - a.frequency)) / (b.frequency - a.frequency);
}

function mirrored(mesh: Mesh, mirrors: ('x' | 'y' | 'z')[]) {
  const part = mirrors.reduce(
    (each, name) => splitMesh(each, { axis: 'xyz'.indexOf(name), offset: 0, sign: 1 }).front,
    mesh,
  );
  const whole = mirrorBody(bodyFromMesh('part', part), mirrors, false);
  return { ...whole, report: { ...whole.report, mirrors } };
}

const sphere = (...mirrors: ('x' | 'y' | 'z')[]) => mirrored(icosphere(1, 3, 5), mirrors);
const inAir = (more = {}) => ({
  medium: media.air,
  boundary: 'rigid',
  tolerance: toleranceFor(),
  ...more,
});

/** Every frequency, or the means of bands. */
function rangeOf(draw: Draw, low: number, high: number) {
  return draw.oneOf(true, true, false) || high / low < 1.5
    ? { frequencies: draw.range(low, high) }
    : { frequencies: [low, high / 1.12], bands: draw.oneOf(3, 3, 6) };
}

/** A piston at one end and an absorber at the other. Only the plane wave is excited. */
function tube(draw: Draw, isPulse: boolean): GeneratedJob {
  const [size, width] = [draw.ratio(0.5, 1.2), draw.ratio(0.08, 0.15)];
  const box = boxMesh(size, width, width);
  const regions = box.regions.map((_, face) => {
    const ends = [...box.triangles.subarray(3 * face, 3 * face + 3)].map((vertex) => vertex & 1);
    return ends.every((end) => end === ends[0]) ? 1 + ends[0] : 0;
  });
  const first = soundSpeed / (2 * size);
  const [low, high] = [draw.between(0.4, 0.9) * first, draw.between(1.3, 3.3) * first];
  const rows = isPulse
    ? draw.table(low / 100, low / 50, 0.5, 0.7).slice(0, 1)
    : draw.table(low, high, 0.02, 0.6);
  const absorption = isPulse
    ? rows[0].value
    : rows.map(({ frequency, value }) => ({ frequency, share: value }));
  const places = Array.from({ length: draw.oneOf(1, 3) }, () => draw.between(0.05, 0.95) * size);
  const points = places.flatMap((place) => [place - size / 2, 0, 0]);
  const signal = { start: 2 * first, duration: draw.between(3, 6) / (2 * first) };
  return {
    name: 'tube',
    study: {
      body: mirrored({ ...box, regions, regionNames: ['wall', 'piston', 'end'] }, ['y', 'z']),
      settings: inAir({
        interior: true,
        regionBoundaries: [{ region: 'end', boundary: { absorption } }],
      }),
      ...(!isPulse && rangeOf(draw, low, high)),
      questions: [
        asking(
          vibrating('piston'),
          isPulse ? { kind: 'pulse', signal, points } : { kind: 'points', points },
        ),
      ],
    },
    quantity: 'total',
    corners: rows.map(({ frequency }) => frequency),
    samples: 8000,
    exact(frequency) {
      const k = wavenumberAt(frequency);
      const reflection = Math.sqrt(1 - (isPulse ? rows[0].value : linear(rows, frequency)));
      return places.map((x) =>
        quotient(
          scaled(
            plus(polar(1, k * x), polar(reflection, k * (2 * size - x))),
            density * soundSpeed,
          ),
          minus(real(1), polar(reflection, 2 * k * size)),
        ),
      );
    },
  };
}

type Source = { position: Vector; strength: Complex };

const TERMS = 18;

/** h_n(kr) for each n, upward. Where r is Infinity, without its factor e^(ikr)/r. */
function outgoing(k: number, r: number): Complex[] {
  if (r === Infinity)
    return Array.from({ length: TERMS }, (_, n) => polar(1 / k, (-Math.PI * (n + 1)) / 2));
  const x = k * r;
  const waves = [polar(1 / x, x), polar(1 / x, x - Math.PI / 2)];
  for (let n = 0; n < TERMS - 1; n++)
    waves.push(minus(scaled(waves[n + 1], (2 * n + 1) / x), waves[n]));
  return waves.slice(1);
}

let lastSphere = { key: '', shares: [] };

/** What the unit sphere sends back of the regular waves (2n + 1) incident[n] j_n P_n. */
function echoOf(k: number, impedance: Complex, incident: Complex[], range: number, cosine: number) {
  const key = [k, impedance.re, impedance.im].join();
  if (lastSphere.key !== key) {
    const condition = ([value, slope]) => plus(times(impedance, slope), times(I, value));
    const waves = incident.map((_, n) => sphericalWaves(n, real(k)));
    const shares = waves.map((each) => quotient(condition(each.regular), condition(each.outgoing)));
    lastSphere = { key, shares };
  }
  return outgoing(k, range)
    .map((wave, n) =>
      scaled(
        times(times(wave, incident[n]), lastSphere.shares[n]),
        -(2 * n + 1) * legendre(n, cosine),
      ),
    )
    .reduce(plus);
}

/** The total pressure round the unit sphere, or the far field where `range` is Infinity. */
function roundSphere(
  k: number,
  impedance: Complex,
  sources: Source[],
  toward: Vector,
  range: number,
  withDirect = true,
): Complex {
  return sources
    .map(({ position, strength }) => {
      const incident = outgoing(k, length(position)).map((wave) => times(wave, scaled(I, k)));
      const echo = echoOf(k, impedance, incident, range, dot(position, toward) / length(position));
      const apart = distance(position, toward.map((part) => part * range) as Vector);
      const direct =
        range === Infinity ? polar(1, -k * dot(position, toward)) : polar(1 / apart, k * apart);
      return times(strength, withDirect ? plus(echo, direct) : echo);
    })
    .reduce(plus);
}

function sourcesOnAxis(draw: Draw, axis: number, farthest: number, sides = [1, -1]): Source[] {
  return Array.from({ length: draw.oneOf(1, 2) }, () => ({
    position: [0, 0, 0].with(axis, draw.oneOf(...sides) * draw.ratio(1.8, farthest)) as Vector,
    strength: polar(draw.ratio(0.5, 2), draw.between(0, 6)),
  }));
}

/** An impedance table, with a plane wave or point sources. */
function linedSphere(draw: Draw): GeneratedJob {
  const high = frequencyAt(draw.ratio(1.5, 4));
  const low = high / draw.ratio(1.5, 4);
  const [rows, phase] = [draw.table(low, high, 0.3, 5), draw.between(-1.2, 0.5)];
  const table = rows.map(({ frequency, value }) => ({ frequency, ...polar(value, phase) }));
  const azimuths = Array.from({ length: draw.oneOf(1, 5) }, () => draw.between(0, 180));
  const ranges = azimuths.map(() => draw.ratio(1.3, 20));
  const toward = azimuths.map((azimuth) => unitVector({ azimuth, elevation: 0 }));
  const points = toward.flatMap((each, at) => each.map((part) => part * ranges[at]));
  const sources = sourcesOnAxis(draw, 0, 12);
  const kind = draw.oneOf('wave', 'sources', 'levels');
  const excitation =
    kind === 'wave'
      ? { kind: 'planeWaves', directions: [{ azimuth: 0, elevation: 0 }] }
      : { kind: 'pointSources', sources };
  const result =
    kind === 'levels'
      ? { kind, receivers: { azimuths, elevations: [0] } }
      : { kind: 'points', points };
  return {
    name: `lined sphere, ${kind}`,
    study: {
      body: sphere('y', 'z'),
      settings: inAir({ boundary: { table } }),
      ...rangeOf(draw, low, high),
      questions: [asking(excitation, result)],
    },
    quantity: kind === 'levels' ? 'pressure_at_1m' : 'total',
    corners: rows.map(({ frequency }) => frequency),
    exact(frequency) {
      const [k, impedance] = [wavenumberAt(frequency), polar(linear(rows, frequency), phase)];
      return toward.map((each, at) =>
        kind === 'wave'
          ? plus(
              polar(1, -k * ranges[at] * each[0]),
              echoOf(
                k,
                impedance,
                Array.from({ length: TERMS }, (_, n) => polar(1, (-Math.PI * n) / 2)),
                ranges[at],
                each[0],
              ),
            )
          : roundSphere(k, impedance, sources, each, kind === 'levels' ? Infinity : ranges[at]),
      );
    },
  };
}

/** Half a sphere on a plane is the whole sphere with the sources' images. */
function dome(draw: Draw, isPulse: boolean): GeneratedJob {
  const condition = draw.oneOf('rigid', 'soft');
  const sources = sourcesOnAxis(draw, 2, isPulse ? 12 : 60, [1]);
  const images = sources.map(({ position: [, , z], strength }) => ({
    position: [0, 0, -z] as Vector,
    strength: scaled(strength, condition === 'soft' ? -1 : 1),
  }));
  const elevations = Array.from({ length: draw.oneOf(1, 3) }, () => draw.between(15, 85));
  const toward = elevations.map((elevation) => unitVector({ azimuth: 0, elevation }));
  const ranges = toward.map(() => (isPulse ? Infinity : draw.ratio(1.5, 30)));
  const high = frequencyAt(draw.ratio(1.5, 4));
  const signal = { start: high / 2, duration: draw.between(4, 6) / (high / 2) };
  const result = isPulse
    ? { kind: 'pulse', signal, receivers: { azimuths: [0], elevations } }
    : {
        kind: 'points',
        points: toward.flatMap((each, at) => each.map((part) => part * ranges[at])),
      };
  return {
    name: `dome on a ${condition} plane`,
    study: {
      body: sphere('x', 'y'),
      settings: inAir({ planes: [{ axis: 'z', offset: 0, side: 'above', condition }] }),
      ...(!isPulse && rangeOf(draw, high / draw.ratio(1.5, 4), high)),
      questions: [asking({ kind: 'pointSources', sources }, result)],
    },
    quantity: 'total',
    exact: (frequency) =>
      toward.map((each, at) =>
        roundSphere(
          wavenumberAt(frequency),
          RIGID,
          [...sources, ...images],
          each,
          ranges[at],
          !isPulse,
        ),
      ),
  };
}

/** A light or a heavy fluid, whose resonances are narrow and barely show outside. */
function drop(draw: Draw): GeneratedJob {
  const [weight, speed] = draw.oneOf(
    [draw.ratio(0.001, 0.02), 0.23],
    [draw.ratio(20, 500), draw.between(0.3, 0.7)],
    [draw.between(0.9, 1.2), draw.between(0.8, 1.1)],
  );
  const low = frequencyAt(speed * draw.between(1.5, 5));
  const fluid = { density: weight * density, soundSpeed: speed * soundSpeed };
  return {
    name: 'fluid sphere',
    study: {
      body: sphere('y', 'z'),
      settings: inAir({ boundary: { fluid } }),
      frequencies: draw.range(low, low * draw.between(1.05, 1.25), 1500),
      questions: [
        asking(
          { kind: 'monostatic' },
          { kind: 'farField', receivers: { azimuths: [0], elevations: [0] } },
        ),
      ],
    },
    quantity: 'amplitude',
    exact(frequency) {
      const k = wavenumberAt(frequency);
      return [
        layeredSphere(k, [
          { radius: 1, density: real(weight), wavenumber: real(k / speed) },
        ]).amplitude(-1),
      ];
    },
  };
}

/** A source near the centre barely touches all but the radial modes. */
function roundRoom(draw: Draw): GeneratedJob {
  const low = frequencyAt(draw.between(1.5, 4));
  const high = low * draw.between(1.15, 1.6);
  const rows = draw.table(low, high, ...draw.oneOf<[number, number]>([1e-4, 1e-3], [0.005, 0.1]));
  const admittance = rows.map(({ frequency, value }) => ({ frequency, ...real(value) }));
  const position: Vector = [draw.ratio(0.003, 0.6), 0, 0];
  const listeners = Array.from({ length: draw.oneOf(1, 2) }, (): Vector => [
    -draw.between(0.1, 0.5),
    draw.between(0, 0.5),
    0.1,
  ]);
  return {
    name: 'round room',
    study: {
      body: sphere('y', 'z'),
      settings: inAir({ interior: true, boundary: { admittance } }),
      ...rangeOf(draw, low, high),
      questions: [
        asking(
          { kind: 'pointSources', sources: [{ position, strength: real(1) }] },
          { kind: 'points', points: listeners.flat() },
        ),
      ],
    },
    quantity: 'total',
    corners: rows.map(({ frequency }) => frequency),
    samples: 6000,
    exact: (frequency) =>
      listeners.map((point) =>
        pressureInSphere(wavenumberAt(frequency), real(linear(rows, frequency)), position, point),
      ),
  };
}

/** A sphere that pulsates by a file of lines, of which one is a tone. */
function machine(draw: Draw): GeneratedJob {
  const low = frequencyAt(draw.ratio(0.2, 1.5));
  const lines = Array.from({ length: 9 }, (_, at) => tidied(low * (1 + at / 12)));
  const tone = Math.floor(draw.between(2, 7));
  const rows = lines.map((frequency, at) => ({
    frequency,
    value: at === tone ? draw.ratio(0.01, 0.1) : draw.ratio(1e-3, 2e-3),
  }));
  const points = spherePoints(400).filter((_, at, all) =>
    pointAt(all, Math.floor(at / 3)).every((part) => part > 0),
  );
  const field = {
    file: 'lines.csv',
    note: '',
    points,
    frequencies: Float64Array.from(lines),
    components: 1,
    values: Float64Array.from(
      rows.flatMap(({ value }) =>
        Array.from({ length: points.length / 3 }, () => [value, 0]).flat(),
      ),
    ),
  };
  return {
    name: 'machine',
    study: {
      body: sphere('x', 'y', 'z'),
      settings: inAir(),
      bands: 3,
      questions: [asking({ kind: 'vibration', velocities: [], field }, { kind: 'power' })],
    },
    quantity: 'radiated_power',
    corners: lines,
    exact(frequency) {
      const k = wavenumberAt(frequency);
      return [
        real(
          linear(rows, frequency) *
            k *
            Math.sqrt((2 * Math.PI * density * soundSpeed) / (1 + k * k)),
        ),
      ];
    },
    fromBand: ([mean]) => [mean * mean],
  };
}

/** The directivity index of a band, as a factor. The pattern is symmetric about x. */
function bandDirectivity(draw: Draw): GeneratedJob {
  const sources = sourcesOnAxis(draw, 0, 3);
  const middle = 1000 * 10 ** (0.3 * draw.oneOf(-4, -3));
  const rule = gaussLegendre(24);
  const cosines = [
    ...rule.map(([node]) => 2 * node - 1),
    ...Array.from({ length: 721 }, (_, at) => Math.cos((Math.PI * at) / 720)),
  ];
  return {
    name: 'directivity of a band',
    study: {
      body: sphere('y', 'z'),
      settings: inAir(),
      frequencies: [middle],
      bands: draw.oneOf(1, 3),
      questions: [asking({ kind: 'pointSources', sources }, { kind: 'power' })],
    },
    quantity: 'directivity_index',
    samples: 24,
    exact: (frequency) =>
      cosines.map((x) =>
        roundSphere(
          wavenumberAt(frequency),
          RIGID,
          sources,
          [x, Math.sqrt(1 - x * x), 0],
          Infinity,
        ),
      ),
    fromBand: (means) => [
      Math.max(...means) ** 2 /
        rule.reduce((sum, [, weight], at) => sum + weight * means[at] ** 2, 0),
    ],
  };
}

const MAKERS: ((draw: Draw) => GeneratedJob)[] = [
  (draw) => tube(draw, false),
  linedSphere,
  (draw) => dome(draw, false),
  drop,
  roundRoom,
  machine,
  (draw) => tube(draw, false),
  linedSphere,
  bandDirectivity,
  (draw) => draw.oneOf(tube, dome)(draw, true),
];

export function drawJobs(seed: number, count: number): GeneratedJob[] {
  const draw = drawing(seededRandom(seed));
  return Array.from({ length: count }, (_, at) => MAKERS[at % MAKERS.length](draw));
}
