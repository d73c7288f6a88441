// What a designer reads off each driver: its impedance, its excursion and its power, and the level that they allow.
import {
  complexAt,
  modulus,
  plus,
  quotient,
  scaled,
  type Complex,
} from '../../../common/complex.js';
import {
  coordinateValues,
  decibels,
  derived,
  modulusAt,
  sizesOf,
  type Quantity,
} from '../../contract/dataset.js';
import { unitVector } from '../../contract/directions.js';
import { hasCoil, isPort, isWired } from '../../contract/drivers.js';
import { readingToward } from '../far-field.js';
import { loadsOf } from '../loads.js';
import { reading, together, type Observable, type Reading } from '../observable.js';
import { axisOf } from '../orientation.js';
import { terminalsOf } from './circuit.js';
import { portsOf } from './cones.js';
import {
  operationOf,
  summed,
  valueIn,
  type Driven,
  type Operation,
  type State,
} from './operation.js';

type Value = Complex & { error?: number };
const UNKNOWN = { re: NaN, im: NaN, error: NaN };
const asSize = ({ error, ...value }: Value, factor = 1): Value => ({
  re: factor * modulus(value),
  im: 0,
  error: error && factor * error,
});

export const drivers: Observable<'drivers'> = {
  title: 'Impedance and excursion',
  keys: [],
  optionalKeys: ['axis'],
  inInterior: 'also',
  hasSlope: true,
  objection: ({ excitation }) => excitation.kind !== 'drivers' && 'That result is for drivers.',

  declare(problem, question) {
    const drives = loadsOf(question, problem);
    const regions = portsOf(problem);
    const onAxis = (): Reading =>
      readingToward(problem, question, [unitVector(axisOf(problem, question)[0])], [], {});
    const speeds = reading({ kind: 'portSpeeds', drives, regions }, ({ values, errors }) => {
      const of = (all: Float64Array, port: number, width: number): Float64Array =>
        all.filter((_, at) => Math.floor(at / width) % regions.length === port);
      const quantities = regions.map((region, port) => ({
        name: 'port_speed',
        unit: 'm/s',
        region: problem.body.mesh.regionNames[region],
        isComplex: true,
        values: of(values, port, 2),
        errors: errors && of(errors, port, 1),
      }));
      return { axes: [], quantities };
    });
    const nothing = {
      name: 'amplitude',
      unit: 'Pa·m',
      isComplex: true,
      values: new Float64Array(2 * drives.length),
    };
    const { interior } = problem.settings;
    return together(
      [...(interior ? [] : [onAxis()]), ...(regions.length > 0 ? [speeds] : [])],
      (parts) => ({
        axes: [],
        quantities: [
          ...(interior ? [nothing] : []),
          ...parts.flatMap(({ quantities }) => quantities),
        ],
      }),
    );
  },

  operate(sum, operation) {
    const { elements, voltages, coupling } = operation;
    const rows = [...elements.keys()].filter((at) => !isPort(elements[at].driver));
    const column = (
      name: string,
      unit: string,
      valueAt: (at: number) => Value,
      isComplex = false,
    ): Quantity => {
      const all = rows.map(valueAt);
      return {
        name,
        unit,
        isComplex,
        values: Float64Array.from(all.flatMap(({ re, im }) => (isComplex ? [re, im] : [re]))),
        errors: operation.rivals && Float64Array.from(all, ({ error }) => error ?? 0),
      };
    };
    const valueOf = ({ values, errors }: Quantity): Value => ({
      ...complexAt(values, 0),
      error: errors?.[0],
    });
    const velocity = (at: number): Value => valueIn(operation, (state) => state.velocities[at]);
    const terminals = (state: State): ReturnType<typeof terminalsOf> =>
      terminalsOf(elements, voltages, state.velocities);
    const [own, bench] = [terminals(operation), operation.onBench()];
    const current = (at: number): Value =>
      valueIn(operation, (state) => terminals(state)[at].current);
    const [amplitude, ...ports] = sum.quantities;
    const speeds = [
      ...ports.map((port) => ({ region: port.region, speed: valueOf(port) })),
      ...elements.flatMap(({ driver }, at) =>
        isPort(driver) ? { region: driver.name, speed: velocity(at) } : [],
      ),
    ];
    const lost = (at: number): Value => {
      const [{ coil, rms }, amperes, speed] = [
        elements[at],
        asSize(current(at)),
        asSize(velocity(at)),
      ];
      return {
        re: (coil.re * amperes.re ** 2 + rms * speed.re ** 2) / 2,
        im: 0,
        error: coil.re * amperes.re * (amperes.error ?? 0) + rms * speed.re * (speed.error ?? 0),
      };
    };
    const taken = (at: number): Value => {
      const { voltage, current: amperes } = own[at];
      const re = (voltage.re * amperes.re + voltage.im * amperes.im) / 2;
      return { re, im: 0, error: (modulus(voltage) * (current(at).error ?? 0)) / 2 };
    };
    const excursion = (at: number): Value =>
      asSize(velocity(at), 1000 / (2 * Math.PI * coupling.frequency));
    // A rating is that of the voltage which would put so much into Re.
    const headroom = (at: number): Value => {
      const { xmax = Infinity, power = Infinity, re = 1 } = elements[at].driver;
      const { re: travel, error = 0 } = excursion(at);
      const [byTravel, byHeat] = [
        (1000 * xmax) / travel,
        Math.sqrt(2 * power * re) / modulus(own[at].voltage),
      ];
      const gain = Math.min(byTravel, byHeat);
      return gain < Infinity
        ? { re: gain, im: 0, error: byTravel < byHeat ? (gain * error) / travel : 0 }
        : UNKNOWN;
    };
    const least = rows.map(headroom).reduce((a, b) => (b.re < a.re || Number.isNaN(a.re) ? b : a));
    const pressure = asSize(valueOf(amplitude));
    const greatest = {
      ...scaled(pressure, least.re),
      error: Math.hypot(least.re * (pressure.error ?? 0), pressure.re * (least.error ?? 0)),
    };
    const delay = groupDelayOf(operation);
    const names = rows.map((at) => elements[at].driver.name);
    const asRatio = (quantity: Quantity): Quantity => ({ ...quantity, role: 'ratio' });
    return {
      axes: [
        sum.axes[0],
        { name: 'driver', coordinates: [{ name: 'driver', unit: '', values: names }] },
      ],
      quantities: [
        column('impedance', 'ohm', (at) => impedanceOf(operation, bench, at), true),
        column('pressure_at_1m', 'Pa', () => pressure),
        ...(elements.some(({ driver }) => isWired(driver))
          ? [column('amplifier_load', 'ohm', (at) => asSize(loadOf(operation, bench, at)))]
          : []),
        column('excursion', 'mm', excursion),
        ...speeds.map(({ region, speed }) =>
          asRatio({ ...column('port_speed', 'm/s', () => asSize(speed)), region }),
        ),
        asRatio(column('group_delay', 'ms', () => delay)),
        asRatio(column('electrical_power', 'W', taken)),
        asRatio(column('lost_power', 'W', lost)),
        column('headroom', '', headroom),
        column('greatest_pressure', 'Pa', () => greatest),
      ],
    };
  },

  present(dataset) {
    const [impedance, pressure, ...others] = dataset.quantities;
    const [headroom, greatest] = others.splice(-2);
    const reference = Math.SQRT2 * dataset.referencePressure;
    const part = (name: string, unit: string, valueOf: (value: Complex) => number): Quantity =>
      derived(impedance, name, unit, (row) => valueOf(complexAt(impedance.values, row)));
    return {
      ...dataset,
      quantities: [
        { ...impedance, isComplex: false, values: sizesOf(impedance) },
        part('impedance_phase', 'deg', ({ re, im }) => (180 / Math.PI) * Math.atan2(im, re)),
        part('impedance_re', 'ohm', ({ re }) => re),
        part('impedance_im', 'ohm', ({ im }) => im),
        decibels(pressure, 'level_at_1m', reference),
        decibels(greatest, 'greatest_level', reference),
        decibels(headroom, 'headroom', 1),
        ...others,
      ],
    };
  },
};

function impedanceOf({ elements }: Operation, bench: Driven, at: number): Value {
  if (!hasCoil(elements[at].driver) || modulus(bench.voltages[at]) === 0) return UNKNOWN;
  return valueIn(bench, ({ velocities }) => {
    const { voltage, current } = terminalsOf(elements, bench.voltages, velocities)[at];
    return quotient(voltage, current);
  });
}

/** What the driver's amplifier meets. An image has an amplifier of its own. */
function loadOf({ elements }: Operation, bench: Driven, at: number): Value {
  if (modulus(bench.voltages[at]) === 0) return UNKNOWN;
  return valueIn(bench, ({ velocities }) => {
    const currents = terminalsOf(elements, bench.voltages, velocities).flatMap(
      ({ current }, place) =>
        elements[place].branch === place && elements[place].amplifier === elements[at].amplifier
          ? current
          : [],
    );
    return quotient(bench.voltages[at], currents.reduce(plus));
  });
}

/** Of the far field on the axis, in ms. */
function groupDelayOf({ slope, elements }: Operation): Value {
  if (!slope) return UNKNOWN;
  const drivers = elements.map(({ driver }) => driver);
  const ends = [slope.below, slope.above];
  const [below, above] = ends.map((unit) => summed(unit.quantities[0], operationOf(unit, drivers)));
  if (modulusAt(below, 0) === 0) return UNKNOWN;
  const [low, high] = ends.map((unit) => coordinateValues(unit, 'frequency')[0]);
  const { re, im } = quotient(complexAt(above.values, 0), complexAt(below.values, 0));
  const share = (below.errors?.[0] ?? 0) / modulusAt(below, 0);
  const delay = Math.atan2(im, re) / (2 * Math.PI * (high - low));
  return { re: 1000 * delay, im: 0, error: 1000 * Math.hypot(slope.error, share * delay) };
}
