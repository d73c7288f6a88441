// The drivers' lumped parts at one frequency, for e^(−iωt): coils, wiring, suspensions, boxes and ports.
import { plus, quotient, scaled, times, type Complex } from '../../../common/complex.js';
import { converted } from '../../contract/convention.js';
import { hasCoil, isPort, voltsOf, type Driver } from '../../contract/drivers.js';
import { transferOf } from '../../contract/filters.js';
import { motorOf, type Motor } from '../../contract/motor.js';
import type { Coupling } from './coupling.js';

const ZERO = { re: 0, im: 0 };
/** In radii: the inner end of a port that stands free in its box (Levine and Schwinger, 1948). */
const END_CORRECTION = 0.6133;
/** Of air, in Pa·s. */
const VISCOSITY = 1.82e-5;

/** One of each driver. */
export interface Element extends Pick<Motor, 'bl' | 'rms'> {
  driver: Driver;
  /** How many like it there are, images included. */
  count: number;
  /** Of one, in m². */
  area: number;
  /** In ohms, while it is held still. */
  coil: Complex;
  /** In N·s/m, with no air and no current. */
  mechanical: Complex;
  /** The places of the first driver in its series, and of the driver that has its amplifier. */
  branch: number;
  amplifier: number;
  /** What a current through its series meets, as an admittance. It is 0 where the circuit is open. */
  admittance: Complex;
}

const motors = new WeakMap<Driver, { area: number; motor: Motor }>();

export function elementsOf(drivers: Driver[], { frequency, cones, gas }: Coupling): Element[] {
  const omega = 2 * Math.PI * frequency;
  const placeOf = (name?: string): number => drivers.findIndex((each) => each.name === name);
  const branchOf = (at: number): number =>
    drivers[at].series === undefined ? at : branchOf(placeOf(drivers[at].series));
  const amplifierOf = (at: number): number => {
    const other = placeOf(drivers[at].series ?? drivers[at].parallel);
    return other < 0 ? at : amplifierOf(other);
  };
  const coils = drivers.map((driver) => coilOf(driver, omega));
  return drivers.map((driver, at) => {
    const count = cones[at].images * (driver.count ?? 1);
    const area = cones[at].area / count;
    const { bl, mmd, stiffness, rms } = isPort(driver)
      ? plugOf(driver.portLength ?? 0, Math.abs(area), omega, gas.density)
      : rememberedMotor(driver, Math.abs(area));
    const [branch, amplifier] = [branchOf(at), amplifierOf(at)];
    const isClosed = hasCoil(driver) && drivers[amplifier].terminals !== 'open';
    const series = coils.filter((_, other) => branchOf(other) === branch).reduce(plus);
    return {
      driver,
      count,
      area,
      bl,
      rms,
      coil: coils[at],
      mechanical: { re: rms, im: stiffness / omega - omega * mmd },
      branch,
      amplifier,
      admittance: isClosed ? quotient({ re: 1, im: 0 }, series) : ZERO,
    };
  });
}

function rememberedMotor(driver: Driver, area: number): Motor {
  const known = motors.get(driver);
  const motor = known?.area === area ? known.motor : motorOf(driver, area);
  motors.set(driver, { area, motor });
  return motor;
}

/** The air in a round port, with the viscous layer at its wall. The mesh has what is outside it. */
function plugOf(
  length: number,
  area: number,
  omega: number,
  density: number,
): Pick<Motor, 'bl' | 'mmd' | 'stiffness' | 'rms'> {
  const radius = Math.sqrt(area / Math.PI);
  const rms = ((area * length) / radius) * Math.sqrt(2 * VISCOSITY * density * omega);
  const mmd = density * area * (length + END_CORRECTION * radius) + rms / omega;
  return { bl: 0, mmd, stiffness: 0, rms };
}

function coilOf(driver: Driver, omega: number): Complex {
  const { re = 0, le = 0, l2, r2, krm, erm = 0, kxm = 0, exm = 0 } = driver;
  if (krm !== undefined) return { re: re + krm * omega ** erm, im: -kxm * omega ** exm };
  const eddy =
    l2 && r2 ? quotient({ re: 0, im: -omega * l2 * r2 }, { re: r2, im: -omega * l2 }) : ZERO;
  return plus({ re, im: -omega * le }, eddy);
}

/** The force against one driver for a unit velocity of another, but for that of the air in the mesh. */
export function lumpedImpedance(
  own: Element,
  other: Element,
  all: Element[],
  { frequency, gas }: Coupling,
): Complex {
  const boxOf = ({ driver }: Element): Element | undefined =>
    all.find((each) => each.driver.name === (driver.sharesBack ?? driver.name));
  const box = boxOf(own);
  const volume = box === boxOf(other) ? box?.driver.backVolume : undefined;
  const stiffness =
    box && volume
      ? (gas.density * gas.soundSpeed ** 2 * own.area * other.area * other.count) /
        (box.count * volume)
      : 0;
  return [
    own === other ? own.mechanical : ZERO,
    own.branch === other.branch ? scaled(own.admittance, own.bl * other.bl) : ZERO,
    { re: 0, im: stiffness / (2 * Math.PI * frequency) },
  ].reduce(plus);
}

/** The peak voltage of each driver's amplifier. On the bench no filter applies, but for its polarity. */
export function voltagesOf(elements: Element[], frequency: number, isBench = false): Complex[] {
  return elements.map(({ amplifier }) => {
    const { driver } = elements[amplifier];
    const filters = driver.filters?.filter(({ kind }) => !isBench || kind === 'polarity') ?? [];
    return scaled(
      converted(transferOf(filters, frequency), 'engineering'),
      Math.SQRT2 * voltsOf(driver),
    );
  });
}

/** Through each coil, and across it. */
export function terminalsOf(
  elements: Element[],
  voltages: Complex[],
  velocities: Complex[],
): { current: Complex; voltage: Complex }[] {
  return elements.map(({ branch, admittance, coil, bl }, at) => {
    const left = elements.reduce(
      (sum, other, place) =>
        other.branch === branch ? plus(sum, scaled(velocities[place], -other.bl)) : sum,
      voltages[at],
    );
    const current = times(left, admittance);
    return { current, voltage: plus(times(coil, current), scaled(velocities[at], bl)) };
  });
}
