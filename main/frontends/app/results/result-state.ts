// A result in words, all of which come from its own study.
import { formatFrequency } from '../../../contract/format.js';
import { hasPresentNumerics, madeByText, marked } from '../../../contract/made-by.js';
import { keysIn, type Question } from '../../../contract/question.js';
import { remembered } from '../../../contract/remembered.js';
import { LONGEST_NAME, type OutputState, type ResultState } from '../../../contract/results.js';
import {
  requestFacts,
  wantedText,
  withoutTags,
  type Facts,
} from '../../../contract/study-facts.js';
import type { StudyRequest } from '../../../contract/study.js';
import { formatsFor } from '../../../files/writers/writers.js';
import { waveCount } from '../../../observables/loads.js';
import { observableOf } from '../../../observables/observables.js';
import type { GivenResult } from '../../../study/response/project-store.js';
import type { Work } from '../work.js';
import { followingOf } from './following.js';
import {
  isComputed,
  isCurrent,
  isOfBody,
  standingOf,
  type ComputedResult,
  type KeptResult,
} from './kept-result.js';

function titleOf(question: Question): string {
  const { excitation, result } = question;
  const { azimuths = [], elevations = [] } = keysIn(question).receivers ?? {};
  const cut = ['', ', horizontal', ', vertical', ', all round'][
    Number(azimuths.length > 1) + 2 * Number(elevations.length > 1)
  ];
  if (result.kind === 'farField' && excitation.kind === 'monostatic') return `Echo${cut}`;
  if (result.kind === 'farField' && excitation.kind === 'planeWaves')
    return waveCount(excitation) > 1 ? 'Matrix' : `Bistatic far field${cut}`;
  if (result.kind === 'points' && waveCount(excitation) > 1) return 'Transfer functions';
  return observableOf(question).title + cut;
}

export const outputsOf = remembered((request: StudyRequest): OutputState[] => {
  const titles = request.questions.map(titleOf);
  return request.questions.map((question, at) => {
    const title = titles[at];
    const asked = [title, wantedText(question.result)].filter(Boolean).join(', ');
    const isShared = titles.indexOf(title) !== titles.lastIndexOf(title);
    return {
      title: isShared ? `${at + 1}. ${withoutTags(asked)}` : title,
      kind: question.result.kind,
      asked,
      formats: formatsFor(question, request),
    };
  });
});

export function nameOf(result: KeptResult): string {
  if (!isComputed(result)) return result.name;
  if (result.name !== undefined) return result.name;
  const { questions, frequencies = [] } = result.request;
  const more = questions.length > 1 ? ` and ${questions.length - 1} more` : '';
  const frequency = result.isOnFactors ? `, ${formatFrequency(frequencies[0])}` : '';
  return titleOf(questions[0]) + more + frequency;
}

export function unusedName(name: string, results: KeptResult[]): string {
  const [taken, stem] = [new Set(results.map(nameOf)), name.slice(0, LONGEST_NAME - 10)];
  let own = stem;
  for (let copy = 2; taken.has(own); copy++) own = `${stem} (${copy})`;
  return own;
}

const factsOf = remembered((request: StudyRequest): Facts => ({
  ...requestFacts(request),
  ...Object.fromEntries(
    outputsOf(request).map(({ asked }, at) => [at > 0 ? `Output ${at + 1}` : 'Output', asked]),
  ),
}));

let tunings = 0;
const tuningOf = remembered<StudyRequest, number>(() => ++tunings);

function computedState(result: ComputedResult, work: Work): ResultState {
  const { id, request, frames, failure, description, bodyFacts, madeBy } = result;
  const { wanted, isComplete, notes } = standingOf(result);
  const following = followingOf(result, work);
  return {
    id,
    name: nameOf(result),
    facts: {
      ...bodyFacts,
      Body: marked(bodyFacts?.Body ?? description, madeBy),
      ...factsOf(request),
    },
    outputs: outputsOf(request),
    isResponse: !result.isOnFactors,
    hasStudy: true,
    hasBody: !!result.body,
    isOfBody: isOfBody(result, work.body),
    isCurrent: isCurrent(result, work),
    following,
    tuning: following && tuningOf(request),
    wanted,
    solved: frames.size,
    isComplete,
    notes: hasPresentNumerics(madeBy)
      ? notes
      : [`${madeByText(madeBy)} made this. Computing it again starts afresh, beside it.`, ...notes],
    costs: [...frames]
      .flatMap(([frequency, { cost }]) => (cost ? { frequency, ...cost } : []))
      .sort((a, b) => a.frequency - b.frequency),
    failure,
  };
}

function givenState({ id, name, facts, dataset: { kind } }: GivenResult): ResultState {
  return {
    id,
    name,
    facts,
    outputs: [{ title: name, kind, asked: '', formats: ['csv'] }],
    isResponse: kind === 'measured',
    hasStudy: false,
    hasBody: false,
    isOfBody: false,
    isCurrent: false,
    wanted: 0,
    solved: 0,
    isComplete: true,
    notes: [],
    costs: [],
  };
}

export function resultStates(work: Work): ResultState[] {
  return work.results.map((each) =>
    isComputed(each) ? computedState(each, work) : givenState(each),
  );
}
