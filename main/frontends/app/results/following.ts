// One response may follow the drivers on screen. Its frames serve any motor, voltage or filter.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../../common/input-error.js';
import { DriverFault, typedDrivers } from '../../../contract/driver-form.js';
import { motionOf, type Driver } from '../../../contract/drivers.js';
import { driversOf } from '../../../contract/question.js';
import type { ResultState } from '../../../contract/results.js';
import type { StudyRequest } from '../../../contract/study.js';
import { driverRemarks } from '../../../observables/drivers/remarks.js';
import { givenFrequencies } from '../../../study/plan.js';
import { placedBody, type Placed } from '../placed-body.js';
import type { Work } from '../work.js';
import type { Workbench } from '../workbench.js';
import { isComputed, isCurrent, withDrivers, type ComputedResult } from './kept-result.js';
import { prepareShown } from './shown-dataset.js';

export function driversIn({ questions }: StudyRequest): Driver[] {
  return questions.map(driversOf).find(({ length }) => length > 0) ?? [];
}

/** A command may have given each output drivers of its own, and the forms hold one list. */
export function mayFollow({ request, isOnFactors, body }: ComputedResult): boolean {
  const drivers = driversIn(request);
  const isAlike = (own: Driver[]): boolean => own.length === 0 || isDeepStrictEqual(own, drivers);
  return (
    !isOnFactors && !!body && drivers.length > 0 && request.questions.map(driversOf).every(isAlike)
  );
}

export function followingOf(result: ComputedResult, work: Work): ResultState['following'] {
  const { plot, excitation } = work.forms;
  if (!mayFollow(result)) return undefined;
  if (result.id !== plot?.following || excitation?.kind !== 'drivers') return 'able';
  const isLevel = isDeepStrictEqual(result.forms?.excitation?.drivers, excitation.drivers);
  return isLevel && isCurrent(result, work) ? 'live' : 'behind';
}

function swapped(all: string[], old: string[], fresh: string[]): string[] {
  return [...new Set([...fresh, ...all.filter((each) => !old.includes(each))])];
}

/** Its notes and warnings, which are those of `earlier`, for its own drivers. Refuses any that do not fit. */
export function remarksSince(
  result: ComputedResult,
  earlier: StudyRequest,
  placed: Placed,
): Pick<ComputedResult, 'notes' | 'warnings'> {
  const { request, notes = [], warnings = [] } = result;
  if (!mayFollow(result)) return {};
  const [old, fresh] = [earlier, request].map((own) =>
    driverRemarks(placed, driversIn(own), givenFrequencies(own)),
  );
  return {
    notes: swapped(notes, old.notes, fresh.notes),
    warnings: swapped(warnings, old.warnings, fresh.warnings),
  };
}

function laggingResult(work: Work): ComputedResult | undefined {
  return work.results
    .filter(isComputed)
    .find((own) => followingOf(own, work) === 'behind' && isCurrent(own, work));
}

/** Gives the drivers on screen to the response that follows them. Those that are refused, or that need a solve, change nothing. */
export async function catchUp(bench: Workbench, gesture?: number): Promise<void> {
  if (!laggingResult(bench.work)) return;
  try {
    const placed = await placedBody(bench);
    const [result, { results, forms }] = [laggingResult(bench.work), bench.work];
    if (!result) return;
    const drivers = typedDrivers(forms.excitation?.drivers);
    if (!isDeepStrictEqual(drivers.map(motionOf), driversIn(result.request).map(motionOf))) return;
    const tuned = {
      ...result,
      request: withDrivers(result.request, drivers),
      forms: result.forms && { ...result.forms, excitation: forms.excitation },
    };
    const remarked = { ...tuned, ...remarksSince(tuned, result.request, placed) };
    // It is of the same gesture as the edit, and so of the same step to undo.
    bench.edit(
      { results: results.map((own) => (own === result ? remarked : own)) },
      gesture === undefined ? undefined : 'the drivers',
      { gesture },
    );
    prepareShown(remarked);
  } catch (error) {
    // The page shows the fault beside the drivers.
    if (!(error instanceof DriverFault || error instanceof InputError)) throw error;
  }
}
