// Couples the modes of the user's own structure, and says what those that are missing may add.
import { basename } from 'node:path';
import { norm } from '../../common/complex.js';
import type { Body } from '../../geometry/mesh.js';
import type { ModalPart } from '../../solver/structure/structure.js';
import { percentText } from '../contract/check.js';
import type { Dataset } from '../contract/dataset.js';
import { formatFrequency } from '../contract/format.js';
import type { ModeSet } from '../contract/velocity-field.js';
import { samplesBetween } from './velocity-fit.js';

/** The sum is cut short at this share of the highest frequency, to see how it converges. */
export const SHORTER_SUM = 0.7;
/** The modes beyond the file are taken to add this many times as much as those left out of that sum. */
const TAIL_PER_CHANGE = 2;
/** Over the frequency that is solved. Below it, the change says nothing. */
const LEAST_REACH = 2;
/** A mode under this share of the highest frequency is taken for a rigid motion. */
const RIGID_SHARE = 1e-3;

/** Those up to `share` of the highest frequency. */
export function modalPart(body: Body, modes: ModeSet, share = 1): ModalPart {
  const { frequencies, loss = 0 } = modes;
  const highest = Math.max(...frequencies);
  const last = Math.max(share * highest, Math.min(...frequencies));
  const kept = [...frequencies.keys()].filter((mode) => frequencies[mode] <= last);
  const shapes = kept.map((mode) => {
    const samples = samplesBetween(body, modes, [mode, mode, 0]);
    // Each image of a part has the part's mass again.
    const scale = 2 ** (-(samples.mirrored?.length ?? 0) / 2);
    return { ...samples, values: samples.values.map((part) => scale * part) };
  });
  return { kind: 'modes', frequencies: kept.map((mode) => frequencies[mode]), loss, shapes };
}

/** `whole` and `shorter` are the factors' own answers, with all the modes and with fewer. */
export function withTruncation(
  dataset: Dataset,
  { file: path, frequencies, warnings: own = [] }: ModeSet,
  frequency: number,
  [whole, shorter]: Pick<Dataset, 'quantities'>[],
): Dataset {
  const file = basename(path);
  let share = 0;
  const quantities = dataset.quantities.map((quantity, at) => {
    const { values } = whole.quantities[at];
    const change = values.map(
      (value, part) => TAIL_PER_CHANGE * (value - shorter.quantities[at].values[part]) || 0,
    );
    const width = quantity.isComplex ? 2 : 1;
    if (quantity.errors)
      share = Math.max(share, norm(change) / norm(values.map((value) => value || 0)) || 0);
    const errors = quantity.errors?.map((error, row) =>
      Math.hypot(error, ...change.subarray(width * row, width * (row + 1))),
    );
    return { ...quantity, errors };
  });
  const check = dataset.check && {
    ...dataset.check,
    errorEstimate: Math.hypot(dataset.check.errorEstimate, share),
  };
  const highest = Math.max(...frequencies);
  const warnings = [...dataset.warnings, ...own.map((predicate) => `${file} ${predicate}`)];
  if (highest < LEAST_REACH * frequency)
    warnings.push(
      `The modes of ${file} are too few: they end at ${formatFrequency(highest)}, and should reach ${LEAST_REACH} times the frequency at least. The stated error may be far too small.`,
    );
  else if (check && share > check.accuracy)
    warnings.push(
      `The modes of ${file} are too few: those beyond ${formatFrequency(highest)} may change the answer by about ${percentText(share)}. Add more, or residual vectors for a pressure on the wet surface.`,
    );
  if (!frequencies.some((each) => each < RIGID_SHARE * highest))
    warnings.push(
      `${file} has no rigid motions, so the structure is taken as held. If it floats free, export those too.`,
    );
  return { ...dataset, quantities, check, warnings };
}
