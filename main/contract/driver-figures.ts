// The figures of a driver: their names, their units, and how a data sheet writes them.
import { LENGTH_UNITS, parseQuantity, type UnitTable } from './quantities.js';

export interface Figure {
  /** As data sheets print it. */
  symbol: string;
  /** Of a bare number. */
  unit: string;
  units: UnitTable;
  /** The unit of most data sheets, where that is another. */
  usual?: string;
  /** A larger value must have been meant in the usual unit. */
  most?: number;
  mayBeZero?: boolean;
}

const ohms = { unit: 'ohm', units: { ohm: 1, ohms: 1, ω: 1, mohm: 1e-3, mω: 1e-3 } };
const henries = { unit: 'H', usual: 'mH', units: { h: 1, mh: 1e-3, uh: 1e-6 } };
const mass = { unit: 'kg', usual: 'g', units: { kg: 1, g: 1e-3, gr: 1e-3, grams: 1e-3, mg: 1e-6 } };
const length = { unit: 'm', usual: 'mm', units: LENGTH_UNITS };
const bare = { unit: '', units: {} };
const volume = {
  unit: 'm³',
  usual: 'L',
  units: {
    ...Object.fromEntries(
      ['l', 'lt', 'ltr', 'litre', 'litres', 'liter', 'liters', 'dm3'].map((name) => [name, 1e-3]),
    ),
    m3: 1,
    cm3: 1e-6,
    ft3: 0.3048 ** 3,
    cuft: 0.3048 ** 3,
    in3: 0.0254 ** 3,
  },
};

export const FIGURES = {
  re: { symbol: 'Re', ...ohms },
  le: { symbol: 'Le', ...henries, mayBeZero: true },
  bl: { symbol: 'Bl', unit: 'T·m', units: { tm: 1, 'n/a': 1 }, mayBeZero: true },
  mmd: { symbol: 'Mmd', ...mass },
  cms: {
    symbol: 'Cms',
    unit: 'm/N',
    usual: 'mm/N',
    units: { 'm/n': 1, 'mm/n': 1e-3, 'um/n': 1e-6 },
  },
  rms: { symbol: 'Rms', unit: 'N·s/m', units: { 'ns/m': 1, 'kg/s': 1 }, mayBeZero: true },
  fs: { symbol: 'Fs', unit: 'Hz', units: { hz: 1, khz: 1e3 } },
  qms: { symbol: 'Qms', ...bare },
  qes: { symbol: 'Qes', ...bare },
  qts: { symbol: 'Qts', ...bare },
  vas: { symbol: 'Vas', ...volume, most: 2 },
  sd: {
    symbol: 'Sd',
    unit: 'm²',
    usual: 'cm²',
    units: { m2: 1, cm2: 1e-4, mm2: 1e-6, in2: 0.0254 ** 2, sqin: 0.0254 ** 2, sqcm: 1e-4 },
    most: 1.5,
  },
  mms: { symbol: 'Mms', ...mass, most: 5 },
  /** Peak, to one side. */
  xmax: { symbol: 'Xmax', ...length, most: 0.09 },
  power: { symbol: 'Power', unit: 'W', units: { w: 1, kw: 1e3, mw: 1e-3, watts: 1 } },
  /** A lossy inductance: L2 beside R2, in series with Le. */
  l2: { symbol: 'L2', ...henries },
  r2: { symbol: 'R2', ...ohms },
  /** Or Wright's: Krm ω^Erm + j Kxm ω^Exm, in place of Le. */
  krm: { symbol: 'Krm', ...ohms },
  erm: { symbol: 'Erm', ...bare, most: 1.5 },
  kxm: { symbol: 'Kxm', ...henries },
  exm: { symbol: 'Exm', ...bare, most: 1.5 },
  backVolume: { symbol: 'Back volume', ...volume },
  portLength: { symbol: 'Port length', ...length, most: 5 },
  /** RMS. */
  volts: { symbol: 'Voltage', unit: 'V', units: { v: 1, mv: 1e-3, vrms: 1 }, mayBeZero: true },
} satisfies Record<string, Figure>;
export type FigureKey = keyof typeof FIGURES;
export const FIGURE_KEYS = Object.keys(FIGURES) as FigureKey[];

/** Such as `220 cm²` or `5,6 Ω`, to the figure's own unit. Throws `Malformed`. */
export function parseFigure(key: FigureKey, text: string): number {
  // A comma before three digits may as well part the thousands.
  const pointed = text.replace(/^(\s*0),(?=\d)|(\d),(?=\d)(?!\d{3}(?!\d))/, '$1$2.');
  return parseQuantity(pointed.replace(/(?<=[a-z])[·⋅*.-]/gi, ''), FIGURES[key].units);
}
