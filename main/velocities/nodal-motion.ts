// What a structural solver or a vibrometer gives: a motion at each node, by frequency.
import { times, type Complex } from '../../common/complex.js';
import { InputError } from '../../common/input-error.js';
import type { Vector } from '../../geometry/vector.js';
import { converted, type Convention } from '../contract/convention.js';
import type { VelocityField } from '../contract/velocity-field.js';

/** In the order of preference, where a file has several. */
export const MOTIONS = ['velocity', 'displacement', 'acceleration'] as const;
export type Motion = (typeof MOTIONS)[number];
/** The components are x, y and z from 0, and then the outward one. */
export const NORMAL = 3;
/** Stands for the frequency of values that hold at any. */
export const ANY_FREQUENCY = -1;
const MOST_VALUES = 5e7;

export class NodalMotion {
  /** Metres in the file's unit of length, where it states one. */
  metres?: number;
  convention?: Convention;
  /** A node that a frequency leaves out stands still. Otherwise the file has been cut short. */
  mayOmitZeros = false;
  readonly remarks = new Set<string>();
  readonly positions = new Map<number, Vector>();
  private readonly motions = new Map<Motion, Map<number, Map<number, (Complex | undefined)[]>>>();

  constructor(
    readonly name: string,
    readonly format: string,
  ) {}

  fail(cause: string, line?: number): never {
    throw new InputError(`${this.name}${line === undefined ? '' : `, line ${line}`}: ${cause}.`);
  }

  /** Fixed columns may leave no gap before a minus sign. */
  numbersIn(text: string, line: number): number[] {
    const words = text
      .trim()
      .split(/\s+|(?<=[\d.])(?=[+-]\d*\.)/)
      .filter(Boolean);
    return words.map((word) => {
      const value = /^[+-]?[\d.]/.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
      return Number.isFinite(value)
        ? value
        : this.fail(`expected a finite number, found ${JSON.stringify(word.slice(0, 30))}`, line);
    });
  }

  get isEmpty(): boolean {
    return this.motions.size === 0;
  }

  set(motion: Motion, frequency: number, node: number, component: number, value: Complex): void {
    if (frequency === 0) return;
    if (frequency < 0 && frequency !== ANY_FREQUENCY)
      this.fail(`the frequency ${frequency} Hz is negative`);
    const parts = entryOf(
      entryOf(
        entryOf(
          this.motions,
          motion,
          () => new Map<number, Map<number, (Complex | undefined)[]>>(),
        ),
        frequency,
        () => new Map<number, (Complex | undefined)[]>(),
      ),
      node,
      () => [],
    );
    const earlier = parts[component];
    if (
      earlier &&
      Math.hypot(earlier.re - value.re, earlier.im - value.im) >
        1e-4 * Math.hypot(value.re, value.im)
    )
      this.fail(
        `node ${node} has two different values${frequency > 0 ? ` at ${frequency} Hz` : ''}. Keep one load case in the file`,
      );
    parts[component] = value;
  }

  /** As velocities in m/s for e^(−iωt). */
  field(
    metres: number,
    convention: Convention,
  ): Pick<VelocityField, 'points' | 'frequencies' | 'components' | 'values'> & { motion: Motion } {
    const motion =
      MOTIONS.find((each) => this.motions.has(each)) ??
      this.fail('it holds no velocities, displacements or accelerations by frequency');
    const steps = [...(this.motions.get(motion) ?? [])].sort(([a], [b]) => a - b);
    const byPlace = new Map<string, { node: number; place: Vector }>();
    const given = new Set<number>();
    const nodes = new Set(steps.flatMap(([, step]) => [...step.keys()]));
    for (const node of nodes) {
      const place =
        this.positions.get(node) ?? this.fail(`node ${node} has values but no position`);
      if (!byPlace.has(place.join())) byPlace.set(place.join(), { node, place });
    }
    for (const [frequency, step] of steps) {
      if (step.size < nodes.size && !this.mayOmitZeros)
        this.fail(
          `only ${step.size} of the ${nodes.size} nodes have a value at ${frequency} Hz. The file may be cut short`,
        );
      for (const parts of step.values()) parts.forEach((_, component) => given.add(component));
    }
    if (given.has(NORMAL) && given.size > 1)
      this.fail('it mixes normal velocities with x, y and z');
    if (!given.has(NORMAL) && given.size < 3)
      this.remarks.add(
        `Only the ${[...given]
          .sort()
          .map((axis) => 'xyz'[axis])
          .join(' and ')} motion is given, and the rest is taken as zero.`,
      );
    const components = given.has(NORMAL) ? [NORMAL] : [0, 1, 2];
    if (steps.length * byPlace.size * components.length > MOST_VALUES)
      this.fail(`it has over ${MOST_VALUES.toLocaleString('en-US')} values`);

    const values = new Float64Array(2 * steps.length * byPlace.size * components.length);
    let at = 0;
    for (const [frequency, step] of steps) {
      const rate = 2 * Math.PI * frequency;
      const factor = {
        velocity: { re: metres, im: 0 },
        displacement: { re: 0, im: -metres * rate },
        acceleration: { re: 0, im: metres / rate },
      }[motion];
      for (const { node } of byPlace.values()) {
        for (const component of components) {
          const { re, im } = times(
            converted(step.get(node)?.[component] ?? { re: 0, im: 0 }, convention),
            factor,
          );
          [values[at++], values[at++]] = [re, im];
        }
      }
    }
    if (values.every((part) => part === 0)) this.fail('every value is zero');
    return {
      motion,
      points: Float64Array.from(
        [...byPlace.values()].flatMap(({ place }) => place),
        (part) => part * metres,
      ),
      frequencies: Float64Array.from(
        steps.flatMap(([frequency]) => (frequency > 0 ? frequency : [])),
      ),
      components: given.has(NORMAL) ? 1 : 3,
      values,
    };
  }
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

export function linesOf(text: Buffer): string[] {
  return text.toString('latin1').split(/\r\n?|\n/);
}
