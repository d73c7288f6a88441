import type { Body } from '../../../geometry/mesh.js';
import type { Settings } from '../../../solver/settings.js';
import { digestOf } from '../../study/response/digest.js';
import { memoryStore, type Frame } from '../../study/response/frames.js';
import { looksLikeBodyOf, type ResponseHeading } from '../../study/response/project-store.js';
import { Plan } from '../../study/plan.js';
import type { Result } from '../../observables/result.js';
import { hasPresentNumerics, madeByText, marked } from '../../contract/made-by.js';
import type { Question, Wanted } from '../../contract/question.js';
import type { ResponseState } from '../../contract/state.js';
import { excitationFacts, settingsFacts, type Facts } from '../../contract/study-facts.js';
import { requestSchema } from '../../contract/study.js';
import { formatsFor } from '../../files/writers/writers.js';

/** It outlives the body and the settings that gave it. A change makes a new one. */
export interface KeptResponse extends ResponseHeading {
  frames: Map<number, Frame>;
  isRunning?: boolean;
  /** The warnings of its excitation, from the last run. */
  warnings?: string[];
  failure?: string;
}

interface Standing {
  wanted: number;
  isComplete: boolean;
  notes: string[];
  results: Result[];
}

const standings = new WeakMap<KeptResponse, Standing>();

/** While it is unfinished, its results have the solved frequencies alone. */
export function standingOf(response: KeptResponse): Standing {
  const known = standings.get(response);
  if (known) return known;
  const { request, bounds, frames, isRunning, warnings, madeBy } = response;
  const plan = new Plan(
    request,
    bounds,
    memoryStore(frames),
    warnings,
    !hasPresentNumerics(madeBy),
  ).resume();
  const isComplete = !isRunning && frames.size > 0 && plan.next().length === 0;
  const standing = {
    wanted: plan.wanted.length,
    isComplete,
    notes: isComplete ? plan.notes() : [],
    results: plan.results({ isPartial: !isComplete }),
  };
  standings.set(response, standing);
  return standing;
}

const lastDigests = new WeakMap<
  object,
  { body: Body; settings?: Settings; isOfBody: boolean; isCurrent: boolean }
>();

/** Remembered, since every state asks and a body may be large. */
export function fitOf(
  response: KeptResponse,
  body: Body | undefined,
  settings: Settings,
): { isOfBody: boolean; isCurrent: boolean } {
  if (!body) return { isOfBody: false, isCurrent: false };
  const { request, digest, madeBy } = response;
  if (!hasPresentNumerics(madeBy))
    return { isOfBody: looksLikeBodyOf(response, body), isCurrent: false };
  const last = lastDigests.get(request);
  if (last?.body === body && last.settings === settings) return last;
  const isOfBody = last?.body === body ? last.isOfBody : digestOf({ body, ...request }) === digest;
  const textOf = (own: Omit<Settings, 'frequency'>): string =>
    JSON.stringify(requestSchema.shape.settings.parse(own));
  const fit = {
    body,
    settings,
    isOfBody,
    isCurrent: isOfBody && textOf(settings) === textOf(request.settings),
  };
  lastDigests.set(request, fit);
  return fit;
}

const TITLES: Partial<Record<Wanted['kind'], string>> = {
  levels: 'Level at 1 m',
  points: 'Pressure at points',
  contributions: 'Contributions of regions',
  power: 'Power and impedance',
  cta2034: 'CTA-2034 curves',
  tiltMean: 'Mean echo over tilt',
  transmissionLoss: 'Transmission loss',
  pulse: 'Echo of a pulse',
  impulseResponses: 'Impulse responses',
  farField: 'Far field',
};

function titleOf({ excitation, result }: Question): string {
  const { azimuths = [], elevations = [] } =
    ('receivers' in result ? result.receivers : undefined) ?? {};
  const cut = ['', ', horizontal', ', vertical', ', all round'][
    Number(azimuths.length > 1) + 2 * Number(elevations.length > 1)
  ];
  const isEcho = result.kind === 'farField' && excitation.kind === 'monostatic';
  return (
    (isEcho
      ? 'Echo'
      : (TITLES[result.kind] ?? result.kind[0].toUpperCase() + result.kind.slice(1))) + cut
  );
}

export function nameOfResponse({ name, request: { questions } }: ResponseHeading): string {
  return (
    name ??
    titleOf(questions[0]) + (questions.length > 1 ? ` and ${questions.length - 1} more` : '')
  );
}

const factsKnown = new WeakMap<object, Facts>();

export function stateOf(
  response: KeptResponse,
  id: number,
  body: Body | undefined,
  settings: Settings,
): ResponseState {
  const { digest, request, frames, failure, description, madeBy } = response;
  const { wanted, isComplete, notes } = standingOf(response);
  const { isOfBody, isCurrent } = fitOf(response, body, settings);
  const facts = factsKnown.get(request) ?? {
    ...response.bodyFacts,
    // Where nothing tells responses apart, the list shows this one.
    Body: marked(response.bodyFacts?.Body ?? description, madeBy),
    ...settingsFacts({ ...request.settings, frequency: undefined }),
    ...excitationFacts(request.questions[0]),
  };
  factsKnown.set(request, facts);
  return {
    key: digest,
    id,
    name: nameOfResponse(response),
    facts,
    outputs: request.questions.map((question) => ({
      title: titleOf(question),
      kind: question.result.kind,
      formats: formatsFor(question, request),
    })),
    wanted,
    solved: frames.size,
    isComplete,
    isOfBody,
    isOutOfDate: !isCurrent,
    notes: hasPresentNumerics(madeBy)
      ? notes
      : [`${madeByText(madeBy)} made this. Computing it again starts afresh, beside it.`, ...notes],
    costs: [...frames]
      .flatMap(([frequency, { cost }]) => (cost ? { frequency, ...cost } : []))
      .sort((a, b) => a.frequency - b.frequency),
    failure,
  };
}
