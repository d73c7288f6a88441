// The resonances of a body are the poles of its inverse operator, whatever drives it. A user's own
// sources and receivers may barely touch one, and yet be swamped at its peak. Sources and receivers
// inside the resonator see every pole at full strength.
import { polar } from '../../../common/complex.js';
import { InputError } from '../../../common/input-error.js';
import type { Model } from '../../../solver/model.js';
import { AXES } from '../../../geometry/planes/half-space.js';
import type { Vector } from '../../../geometry/vector.js';
import { asymmetryOf, planeWavesFrom, type Load } from '../../../solver/field/load.js';
import { resonatorPlaces, spreadOut } from '../../../solver/surface/resonators.js';
import { unitVectors } from '../../contract/directions.js';
import { keysIn, type Question } from '../../contract/question.js';
import type { Study } from '../../contract/study.js';
import type { Factorization } from '../../engine/factorization.js';
import type { JobOptions } from '../../engine/job.js';
import { loadsOf } from '../../observables/loads.js';

/** In each space. A mode may have a node at one source, but hardly at all three. */
const [SOURCES, RECEIVERS] = [3, 6];
const MOST_SPACES = 24;

type Watched = Pick<Study, 'body' | 'settings' | 'questions'>;

interface Sentinels {
  drives: Load[];
  points: Float64Array;
}

const placed = new WeakMap<Question[], { model: Model; sentinels?: Sentinels }>();

/** Unchecked pressures. Absent where nothing can resonate, and empty where it cannot be watched. */
export async function measureSentinels(
  model: Model,
  factorization: Factorization,
  job: Watched,
  options: JobOptions,
): Promise<Float64Array | undefined> {
  const known = placed.get(job.questions);
  const sentinels =
    known?.model === model ? known.sentinels : sentinelsOf(model, job, factorization);
  placed.set(job.questions, { model, sentinels });
  if (!sentinels) return undefined;
  try {
    const need = { kind: 'pressure', ...sentinels } as const;
    return (await factorization.answer(need, { ...options, unchecked: true })).total;
  } catch (error) {
    // The curved patches can close over a place that the mesh left free.
    if (error instanceof InputError) return new Float64Array();
    throw error;
  }
}

function sentinelsOf(
  model: Model,
  { body, settings, questions }: Watched,
  factorization: Factorization,
): Sentinels | undefined {
  const spaces = resonatorPlaces(model, settings).slice(0, MOST_SPACES);
  if (spaces.length === 0) return undefined;
  // A mode that is odd in a mirror stays silent while every source is even in it.
  const even = (body.report.mirrors ?? [])
    .map((name) => AXES.indexOf(name))
    .filter((axis) => questions.every((question) => isEven(question, factorization, axis)));
  const folded = (place: Vector): Vector =>
    place.map((value, axis) => (even.includes(axis) ? Math.abs(value) : value)) as Vector;
  const withImages = (place: Vector): Vector[] =>
    even.reduce(
      (all, axis) => all.flatMap((each) => [each, each.with(axis, -each[axis]) as Vector]),
      [place],
    );
  const chosen = spaces.map((places) => spreadOut(places.map(folded), SOURCES + RECEIVERS));
  const isSource = (at: number): boolean => at % ((SOURCES + RECEIVERS) / SOURCES) === 0;
  const drives = Array.from({ length: SOURCES }, (_, load): Load => {
    const sources = chosen.flatMap((places, space) => {
      const own = places.filter((__, at) => isSource(at));
      return withImages(own[load % own.length]).map((position) => ({
        position,
        strength: polar(1, space * space),
      }));
    });
    return { kind: 'pointSources', sources };
  });
  const points = chosen.flatMap((places) => places.filter((_, at) => !isSource(at))).flat();
  return { drives, points: Float64Array.from(points) };
}

function isEven(question: Question, factorization: Factorization, axis: number): boolean {
  if (question.excitation.kind !== 'monostatic')
    return asymmetryOf(loadsOf(question, factorization), [axis]) === 0;
  const { receivers } = keysIn(question);
  return !!receivers && asymmetryOf(planeWavesFrom(unitVectors(receivers)), [axis]) === 0;
}
