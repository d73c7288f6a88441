// What a structural solver or a vibrometer gives: a motion at each node, by frequency.
import { scaled, times, type Complex } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import { METRES_PER_UNIT, type Unit } from '../../../geometry/units.js';
import type { Vector } from '../../../geometry/vector.js';
import { converted, type Convention } from '../../contract/convention.js';
import type { VelocityField } from '../../contract/velocity-field.js';

/** In the order of preference, where a file has several. */
const MOTIONS = ['velocity', 'displacement', 'acceleration'] as const;
export type Motion = (typeof MOTIONS)[number];
/** The components are x, y and z from 0, and then the outward one. */
export const NORMAL = 3;
/** Stands for the frequency of values that hold at any. */
export const ANY_FREQUENCY = -1;
const MOST_VALUES = 5e7;
const NEWTONS_PER_POUND = 4.4482216;

/** By component. */
type Parts = (Complex | undefined)[];

export class NodalMotion {
  /** Metres in the unit of length of every value that has no label of its own. */
  metres: number;
  convention?: Convention;
  /** A node that a frequency leaves out stands still. Otherwise the file has been cut short. */
  mayOmitZeros = false;
  readonly remarks = new Set<string>();
  readonly warnings = new Set<string>();
  /** What the file holds that is not read, to be named if it holds nothing else. */
  readonly passedOver = new Set<string>();
  readonly positions = new Map<number, Vector>();
  /** The directions of a node's components, where they are not the global ones. */
  readonly axes = new Map<number, Vector[] | 'curved'>();
  /** Metres in the unit of `positions`. */
  private placeMetres: number;
  private isUnitStated = false;
  private readonly modeFrequencies: number[] = [];
  private readonly motions = new Map<Motion, Map<number, Map<number, Parts>>>();

  /** `unit` is the user's, for whatever the file leaves without one. */
  constructor(
    readonly name: string,
    readonly unit?: Unit,
    /** Its modes are read, and its responses passed over. */
    readonly wantsModes = false,
  ) {
    this.metres = this.placeMetres = METRES_PER_UNIT[unit ?? 'm'];
  }

  /** The file's own unit of length. `converted` is that of places which a reader has rescaled already. */
  stateUnit(metres: number, converted?: number): void {
    if (this.unit && !isSame(metres, this.metres))
      this.fail(`its header states the units, so they cannot be set to ${this.unit}`);
    this.placeMetres = converted ?? metres;
    if (converted === undefined) [this.metres, this.isUnitStated] = [metres, true];
  }

  /** A label wins over the file's unit of length. */
  noteValueUnit(label: string, factor: number): void {
    this.remarks.add(`Its values are labelled ${label}.`);
    if (this.isUnitStated && !isSame(factor, this.metres))
      this.warnings.add(
        `labels its values ${label}, which are not the units of its dataset 164. The label is followed.`,
      );
  }

  /** Modes may share a frequency, or have none. So where they are wanted, `set` takes this in place of it. */
  modeKey(frequency: number): number {
    return this.wantsModes ? this.modeFrequencies.push(Math.max(frequency, 0)) : frequency;
  }

  markAsModes(): void {
    if (this.wantsModes) return;
    this.warnings.add(
      'holds mode shapes, and no response to a load. Their size is arbitrary, and so is every level that follows from them.',
    );
  }

  fail(cause: string, line?: number): never {
    throw new InputError(`${this.name}${line === undefined ? '' : `, line ${line}`}: ${cause}.`);
  }

  /** Fixed columns may leave no gap before a minus sign. Fortran drops the E of a long exponent. */
  numbersIn(text: string, line: number): number[] {
    const words = text
      .trim()
      .split(/\s+|(?<=[\d.])(?=[+-]\d*\.)/)
      .filter(Boolean);
    return words.map((word) => {
      const value = /^[+-]?[\d.]/.test(word)
        ? Number(word.replace(/d|(?<=\.\d+)(?=[+-]\d{3}$)/i, 'e'))
        : NaN;
      return Number.isFinite(value)
        ? value
        : this.fail(`expected a finite number, found ${JSON.stringify(word.slice(0, 30))}`, line);
    });
  }

  get isEmpty(): boolean {
    return this.motions.size === 0;
  }

  /** `factor` takes the value to metres and seconds. */
  set(
    motion: Motion,
    frequency: number,
    node: number,
    component: number,
    given: Complex,
    factor = this.metres,
  ): void {
    if (frequency === 0) return;
    if (frequency < 0 && frequency !== ANY_FREQUENCY)
      this.fail(`the frequency ${frequency} Hz is negative`);
    const steps = entryOf(this.motions, motion, () => new Map<number, Map<number, Parts>>());
    const step = entryOf(steps, frequency, () => new Map<number, Parts>());
    const [parts, value] = [entryOf(step, node, () => []), scaled(given, factor)];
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
    convention: Convention,
  ): Pick<VelocityField, 'points' | 'frequencies' | 'components' | 'values'> & { motion: Motion } {
    if (this.wantsModes && (this.isEmpty || this.modeFrequencies.length === 0))
      this.fail('it holds no mode shapes');
    const motion = this.widestMotion();
    const steps = [...(this.motions.get(motion) ?? [])].sort(([a], [b]) => a - b);
    const byPlace = new Map<string, { node: number; place: Vector }>();
    const given = new Set<number>();
    let fewest = Infinity;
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
      for (const parts of step.values()) {
        let count = 0;
        parts.forEach((_, component) => (given.add(component), count++));
        fewest = Math.min(fewest, count);
      }
    }
    if (given.has(NORMAL) && given.size > 1)
      this.fail('it mixes normal velocities with x, y and z');
    if (!given.has(NORMAL) && given.size < 3)
      this.remarks.add(
        `Only the ${[...given]
          .sort()
          .map((axis) => 'xyz'[axis])
          .join(
            ' and ',
          )} motion is given${this.axes.size > 0 ? ", along each node's own axes" : ''}, and the rest is taken as zero.`,
      );
    if (fewest < given.size)
      this.warnings.add(
        'lacks at some nodes a direction that others have. It is taken as zero there.',
      );
    const components = given.has(NORMAL) ? [NORMAL] : [0, 1, 2];
    if (steps.length * byPlace.size * components.length > MOST_VALUES)
      this.fail(`it has over ${MOST_VALUES.toLocaleString('en-US')} values`);

    const values = new Float64Array(2 * steps.length * byPlace.size * components.length);
    let at = 0;
    for (const [frequency, step] of steps) {
      const rate = 2 * Math.PI * frequency;
      const factor = this.wantsModes
        ? this.toUnitMass
        : {
            velocity: { re: 1, im: 0 },
            displacement: { re: 0, im: -rate },
            acceleration: { re: 0, im: 1 / rate },
          }[motion];
      for (const { node } of byPlace.values()) {
        const parts = step.get(node) ?? [];
        for (const component of components) {
          const { re, im } = times(
            converted(this.globalPart(node, parts, component), convention),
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
        (part) => part * this.placeMetres,
      ),
      frequencies: Float64Array.from(
        steps.flatMap(([frequency]) =>
          this.wantsModes ? this.modeFrequencies[frequency - 1] : frequency > 0 ? frequency : [],
        ),
      ),
      components: given.has(NORMAL) ? 1 : 3,
      values,
    };
  }

  /** `set` took a shape for a length, and it is 1/√mass. The unit of mass is that of the newton or, with inches or feet, of the pound-force. */
  private get toUnitMass(): Complex {
    const isImperial = [METRES_PER_UNIT.in, METRES_PER_UNIT.ft].some((each) =>
      isSame(each, this.metres),
    );
    const kilograms = (isImperial ? NEWTONS_PER_POUND : 1) / this.metres;
    if (kilograms !== 1)
      this.remarks.add(`Its unit of mass is taken as ${Number(kilograms.toPrecision(5))} kg.`);
    return { re: 1 / (this.metres * Math.sqrt(kilograms)), im: 0 };
  }

  /** The one at the most nodes, so that a lone reference channel is not taken for the field. */
  private widestMotion(): Motion {
    const held = [...this.passedOver].join(' and ');
    if (this.isEmpty)
      this.fail(
        `it holds no velocities, displacements or accelerations by frequency${held && `, but only ${held}`}`,
      );
    const counts = MOTIONS.map((motion) =>
      [...(this.motions.get(motion)?.values() ?? [])].reduce(
        (most, { size }) => Math.max(most, size),
        0,
      ),
    );
    return MOTIONS[counts.indexOf(Math.max(...counts))];
  }

  private globalPart(node: number, parts: Parts, component: number): Complex {
    const axes = component === NORMAL ? undefined : this.axes.get(node);
    if (!axes) return parts[component] ?? { re: 0, im: 0 };
    if (axes === 'curved')
      this.fail(
        `node ${node} has its results in a cylindrical or spherical system. Export them in the global one`,
      );
    const along = (part: 're' | 'im'): number =>
      axes.reduce((sum, axis, at) => sum + (parts[at]?.[part] ?? 0) * axis[component], 0);
    return { re: along('re'), im: along('im') };
  }
}

/** Files give a unit to about five digits. */
function isSame(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 1e-4;
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}
