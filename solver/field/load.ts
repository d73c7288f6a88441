import { asComplex, modulus, type Complex, type ComplexVector } from '../../common/complex.js';
import { pointAt, type Vector } from '../../geometry/vector.js';

/** One right-hand side. None needs a new factorization. Time dependence is e^(−iωt). */
export type Load =
  /** A wave of 1 Pa, from this unit vector, with phase 0 at the origin. */
  | { kind: 'planeWave'; direction: Vector }
  /** Each has the pressure strength × e^(ikr)/r: its strength is in Pa at 1 m. */
  | {
      kind: 'pointSources';
      sources: { position: Vector; strength: Complex }[];
      /** Leaves their own sound out of the radiated power. */
      withoutDirect?: boolean;
    }
  | Vibration;

/** In m/s. A velocity takes the place of the samples on its region, and a piston that of both. */
export interface Vibration {
  kind: 'vibration';
  /** Outward. Without a region: wherever the body is not soft. */
  velocities: { region?: string; velocity: Complex }[];
  /** Each moves as a rigid piece. Below 0 on a `mirrored` axis, it moves as its image does. */
  pistons?: { region?: string; velocity: ComplexVector; mirrored?: number[] }[];
  samples?: VelocitySamples;
  /** On a solid or a shell. */
  forces?: PointForce[];
  /** In Pa, beside the sound's own. Each pushes a region of a structure away from the medium. */
  pressures?: { region?: string; pressure: Complex }[];
  /** Every other region stands still. */
  onlyRegion?: number;
  /** The air may push it back: see check/termination.ts. */
  isTerminated?: boolean;
}

/** In metres and newtons. */
export interface PointForce {
  position: Vector;
  force: ComplexVector;
}

/** Velocities at points of the surface that are not its nodes. */
export interface VelocitySamples {
  points: Float64Array;
  /** Complex: x, y and z of each point or, given the surface's `normals`, its outward velocity. */
  values: Float64Array;
  normals?: Float64Array;
  /** By region: whether it moves, and if so all over or only beside the points. */
  coverage: ('none' | 'part' | 'whole')[];
  /** How far the points may lie off the surface, in metres. */
  depth: number;
  /** The axes in whose mirrors the values were copied. */
  mirrored?: number[];
}

/** One for each unit vector, as x, y, z triples. */
export function planeWavesFrom(directions: Float64Array): Extract<Load, { kind: 'planeWave' }>[] {
  return Array.from({ length: directions.length / 3 }, (_, at) => ({
    kind: 'planeWave',
    direction: pointAt(directions, at),
  }));
}

/** A bit for each of these mirrors, given by their axes, in which some load is not even. */
export function asymmetryOf(loads: Load[], mirrors: number[]): number {
  const isEven = (load: Load, axis: number): boolean => {
    if (load.kind === 'planeWave') return Math.abs(load.direction[axis]) < 1e-14;
    if (load.kind === 'vibration')
      return (
        (load.pistons ?? []).every(
          ({ velocity, mirrored }) =>
            !!mirrored?.includes(axis) || modulus(asComplex(velocity[axis])) === 0,
        ) &&
        !load.forces?.length &&
        (!load.samples || !!load.samples.mirrored?.includes(axis))
      );
    const keysFor = (sign: number): string[] =>
      load.sources
        .map(({ position, strength }) =>
          [...position.with(axis, sign * position[axis]), strength.re, strength.im].join(),
        )
        .sort();
    return keysFor(1).join(' ') === keysFor(-1).join(' ');
  };
  return mirrors.reduce(
    (bits, axis, bit) => bits + (loads.every((load) => isEven(load, axis)) ? 0 : 2 ** bit),
    0,
  );
}
