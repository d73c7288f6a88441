// Far below the main lobe of a vibrating body, the accuracy is held as an absolute error.
import { split } from '../../common/complex.js';
import { FLOOR_DECIBELS, patternFloor } from '../../solver/check/lobes.js';
import { sizeOf, sizesOf, type Dataset } from '../contract/dataset.js';
import { isMoving, type Question } from '../contract/question.js';

/** Whether a measured dataset is the far-field pattern of a vibrating body. */
export function hasFloor({ excitation }: Question, { quantities }: Dataset): boolean {
  return isMoving(excitation) && quantities[0].unit === 'Pa·m';
}

/** Has the check say where its promise ends, if any value lies below that. */
export function withFloor(question: Question, measured: Dataset): Dataset {
  const { check, axes, quantities } = measured;
  if (!check || !hasFloor(question, measured)) return measured;
  const isReached = split(sizesOf(quantities[0]), sizeOf(axes[0])).some((pattern) => {
    const floor = patternFloor(pattern);
    return pattern.some((size) => size > 0 && size < floor);
  });
  return isReached ? { ...measured, check: { ...check, floorDecibels: FLOOR_DECIBELS } } : measured;
}
