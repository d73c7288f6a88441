// A driver in a small sealed or vented box, by the textbook's circuit, for e^(+jωt).
import { modulus, plus, quotient, times, type Complex } from '../../common/complex.js';

const [DENSITY, SOUND_SPEED] = [1.204, 343];

/** In SI units. A port's length includes both of its ends. */
export interface LumpedBox {
  re: number;
  le?: number;
  fs: number;
  qms: number;
  qes: number;
  mms: number;
  sd: number;
  volume: number;
  port?: { area: number; length: number };
}

/** The impedance in ohms, and the level at 1 m of a point source in free space. */
export function lumpedBox(box: LumpedBox, hertz: number, volts = 2.83) {
  const { re, le = 0, fs, qms, qes, mms, sd, volume, port } = box;
  const [omega, own] = [hertz, fs].map((each) => 2 * Math.PI * each);
  const real = (value: number): Complex => ({ re: value, im: 0 });
  const squaredBl = (own * mms * re) / qes;
  // The share of the cone's flow that stays in the box is also that which reaches the outside.
  const tuning = port ? (SOUND_SPEED ** 2 * port.area) / (port.length * volume) : 0;
  const share = 1 / (1 - tuning / omega ** 2);
  const stiffness = mms * own ** 2 + (share * DENSITY * (SOUND_SPEED * sd) ** 2) / volume;
  const mechanical = { re: (own * mms) / qms, im: omega * mms - stiffness / omega };
  const impedance = plus({ re, im: omega * le }, quotient(real(squaredBl), mechanical));
  const speed = (Math.sqrt(squaredBl) * volts) / modulus(times(impedance, mechanical));
  const pressure = (DENSITY * hertz * Math.abs(share) * sd * speed) / 2;
  return { impedance: modulus(impedance), level: 20 * Math.log10(pressure / 20e-6) };
}
