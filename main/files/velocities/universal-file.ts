// The Universal File Format: the unit in dataset 164, and motion in 55, 58, 58b and 2414.
import { NORMAL, type NodalMotion } from './nodal-motion.js';
import { blocksOf, numbersFrom, type Block } from './universal-blocks.js';
import { readNodes } from './universal-nodes.js';
import { MOTION_TYPES, readSpectrum } from './universal-spectra.js';

const [NORMAL_MODE, FREQUENCY_RESPONSE] = [2, 5];
const AT_NODES = 1;

export function readUniversalFile(motion: NodalMotion, bytes: Buffer): void {
  motion.convention = 'engineering';
  const blocks = blocksOf(motion, bytes);
  const units = new Set(
    blocks.filter(({ type }) => type === '164').map((block) => numbersFrom(motion, block, 1, 2)[0]),
  );
  if (units.size > 1) motion.fail('its datasets 164 state different units. Export all in one');
  for (const perMetre of units) {
    if (!(perMetre > 0)) motion.fail('its unit of length is not positive');
    motion.stateUnit(1 / perMetre);
  }
  readNodes(motion, blocks);
  blocks.forEach((block, at) => {
    const before = blocks[at - 1] as Block | undefined;
    if (!motion.wantsModes && (block.type === '58' || block.type === '58b'))
      readSpectrum(motion, block, before?.type === '1858' ? before : undefined);
  });
  const shapes = blocks.filter(({ type }) => type === '55' || type === '2414');
  for (const block of motion.wantsModes ? [] : shapes) readShape(motion, block, FREQUENCY_RESPONSE);
  if (!motion.isEmpty) return;
  for (const block of shapes) readShape(motion, block, NORMAL_MODE);
  motion.markAsModes();
}

/** Datasets 55 and 2414: every node at one frequency. */
function readShape(motion: NodalMotion, block: Block, wanted: number): void {
  const { type } = block;
  const start = type === '55' ? 5 : 8;
  const [, analysis, form, specific, dataType, count] = numbersFrom(
    motion,
    block,
    start,
    start + 1,
  );
  const kind = MOTION_TYPES[specific];
  const isAtNodes = type === '55' || numbersFrom(motion, block, 2, 3)[0] === AT_NODES;
  const lack =
    !kind || form < 1 || form > 3
      ? 'results of other kinds'
      : !isAtNodes
        ? 'results on elements'
        : ![NORMAL_MODE, FREQUENCY_RESPONSE].includes(analysis) &&
          'an analysis that is neither a frequency response nor normal modes';
  if (lack) motion.passedOver.add(`${lack} in dataset ${type}`);
  if (lack || !kind || analysis !== wanted) return;

  motion.mayOmitZeros = true;
  const { frequency, modalMass, numbers } =
    type === '55' ? partsOf55(motion, block) : partsOf2414(motion, block);
  const width = dataType >= 5 ? 2 : 1;
  const stride = 1 + width * count;
  if (!(count >= (form === 1 ? 1 : 3) && frequency >= 0) || numbers.length % stride !== 0)
    motion.fail(
      `dataset ${type} does not have its frequency and all the values of its nodes`,
      block.first,
    );
  const key = motion.modeKey(frequency);
  // A mode of another mass is brought to unit mass.
  const factor = motion.metres / Math.sqrt((motion.wantsModes && modalMass) || 1);
  for (let at = 0; at < numbers.length; at += stride) {
    (form === 1 ? [NORMAL] : [0, 1, 2]).forEach((component, place) => {
      const value = at + 1 + width * place;
      motion.set(
        kind,
        key,
        numbers[at],
        component,
        { re: numbers[value], im: width === 2 ? numbers[value + 1] : 0 },
        factor,
      );
    });
  }
}

interface ShapeParts {
  frequency: number;
  /** Of a mode. Many programs leave it zero. */
  modalMass: number;
  /** Each node's number, and then its values. */
  numbers: number[];
}

/** It counts its own whole and real parameters, of which the first real one is the frequency. */
function partsOf55(motion: NodalMotion, block: Block): ShapeParts {
  const numbers = numbersFrom(motion, block, 6);
  const [integers, reals] = numbers;
  return {
    frequency: reals > 0 ? numbers[2 + integers] : NaN,
    modalMass: reals > 1 ? numbers[3 + integers] : 0,
    numbers: numbers.slice(2 + integers + reals),
  };
}

function partsOf2414(motion: NodalMotion, block: Block): ShapeParts {
  return {
    frequency: numbersFrom(motion, block, 11, 12)[1],
    modalMass: numbersFrom(motion, block, 11, 12)[3],
    numbers: numbersFrom(motion, block, 13),
  };
}
