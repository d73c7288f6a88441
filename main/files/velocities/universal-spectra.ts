// Datasets 58 and 58b: one direction of one node at every frequency. Dataset 1858 qualifies the next.
import { decodeText } from '../../../geometry/formats/text-encoding.js';
import { NORMAL, type Motion, type NodalMotion } from './nodal-motion.js';
import { isBlank, readUnitLabel, type UnitLabel } from './unit-label.js';
import { HEADER_LINES, numbersFrom, type Block } from './universal-blocks.js';

/** By the specific data type. */
export const MOTION_TYPES: Partial<Record<number, Motion>> = {
  8: 'displacement',
  11: 'velocity',
  12: 'acceleration',
};
/** General, frequency response, transmissibility and spectrum: those that have a phase. */
const SPECTRA = [0, 4, 5, 12];
const OTHER_FUNCTIONS: Partial<Record<number, string>> = {
  1: 'time histories',
  2: 'auto spectra',
  3: 'cross spectra',
  9: 'power spectral densities',
};
/** The data types that leave it to the label: unknown and general. */
const UNSPECIFIC = [0, 1];
const FREQUENCY = 18;
const HERTZ: [RegExp, number][] = [
  [/^(?:hz|hertz|1\/s|cps)$/i, 1],
  [/^khz$/i, 1e3],
  [/^M[Hh][Zz]$/, 1e6],
  [/^rad\/s(?:ec)?$/i, 1 / (2 * Math.PI)],
  [/^(?:rpm|cpm|1\/min)$/i, 1 / 60],
];
/** The peak over the stated amplitude, for half-peak, peak and RMS. */
const TO_PEAK: Partial<Record<number, number>> = { 1: 2, 2: 1, 3: Math.SQRT2 };

export function readSpectrum(motion: NodalMotion, block: Block, qualifiers?: Block): void {
  const { lines, first } = block;
  if (lines.length < HEADER_LINES) motion.fail('dataset 58 is cut short', first);
  const column = (line: number, start: number, end: number): number =>
    motion.numbersIn(lines[line].slice(start, end), first + line + 1).at(0) ?? 0;
  // The columns count characters, and a writer may have used UTF-8.
  const labelOn = (line: number): string =>
    decodeText(Buffer.from(lines[line], 'latin1')).slice(46, 67).trim();
  const [functionType, node, direction] = [column(5, 0, 5), column(5, 41, 51), column(5, 51, 55)];
  const [abscissa, ordinate, denominator] = [7, 8, 9].map((line) => column(line, 0, 10));
  const unit = readUnitLabel(labelOn(8));
  const kind = UNSPECIFIC.includes(ordinate) ? unit?.motion : MOTION_TYPES[ordinate];
  const [weighting = 0, , amplitude = 0, density = 0, , form = 0] = qualifiers
    ? numbersFrom(motion, qualifiers, 1, 2)
    : [];
  // Rotations and squares are passed over.
  if (!kind || Math.abs(direction) > 3 || form !== 0) return;
  const hertz = isBlank(labelOn(7))
    ? 1
    : HERTZ.find(([word]) => word.test(labelOn(7).replace(/[\s()[\]]/g, '')))?.[1];
  const isByFrequency = abscissa === FREQUENCY || (UNSPECIFIC.includes(abscissa) && !!hertz);
  if (!SPECTRA.includes(functionType) || !isByFrequency) {
    motion.passedOver.add(
      `${OTHER_FUNCTIONS[functionType] ?? 'functions that are not complex spectra'} in dataset 58`,
    );
    return;
  }

  const refuse = (cause: string, line: number): never =>
    motion.fail(`the spectrum of node ${node} ${cause}`, first + line + 1);
  const [dataType, count, isEven, lowest, step] = numbersFrom(motion, block, 6, 7);
  if (dataType < 5) refuse('is real, so it has no phase. Export complex values', 6);
  if (!hertz) return refuse(`has its frequencies in ${JSON.stringify(labelOn(7))}. Export Hz`, 7);
  if (!isBlank(labelOn(8)) && !(unit && fits(unit, kind)))
    refuse(`is labelled ${JSON.stringify(labelOn(8))}, which is no known unit of ${kind}`, 8);
  const isRatio = denominator !== 0 || !!unit?.per;
  if (weighting !== 0 || (density > 1 && !isRatio))
    refuse('is weighted or is a density, says dataset 1858. Export a plain linear spectrum', -1);
  if (isRatio) {
    const reference = unit?.per ? labelOn(8).split('/').at(-1) : labelOn(9);
    motion.remarks.add(
      `These are transfer functions, so the results are for a reference of ${!reference || isBlank(reference) ? 'one unit' : `1 ${reference}`}.`,
    );
  }
  // In a ratio, the kind of amplitude cancels.
  const toPeak = isRatio ? 1 : (unit?.toPeak ?? TO_PEAK[amplitude] ?? 1);
  if (toPeak !== 1)
    motion.remarks.add(
      `Its amplitudes are multiplied by ${Number(toPeak.toPrecision(4))}, which makes them peak values.`,
    );
  if (unit) motion.noteValueUnit(labelOn(8), unit.factor);

  const stride = isEven ? 2 : 3;
  const numbers = block.values ?? numbersFrom(motion, block, HEADER_LINES);
  if (!(numbers.length >= stride * count) || !numbers.every(Number.isFinite))
    refuse(`has fewer than its ${count} finite values`, -1);
  const factor = (Math.sign(direction) || 1) * toPeak * (unit?.factor ?? motion.metres);
  const component = direction === 0 ? NORMAL : Math.abs(direction) - 1;
  for (let line = 0; line < count; line++) {
    const [re, im] = numbers.slice(stride * (line + 1) - 2, stride * (line + 1));
    const frequency = hertz * (isEven ? lowest + line * step : numbers[3 * line]);
    motion.set(kind, Number(frequency.toPrecision(7)), node, component, { re, im }, factor);
  }
}

/** pyuff drops what is not ASCII, which turns m/s² into m/s. */
function fits({ motion }: UnitLabel, kind: Motion): boolean {
  return motion === kind || (motion === 'velocity' && kind === 'acceleration');
}
