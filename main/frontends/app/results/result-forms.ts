// What a result has to do with the forms: it is ticked as it comes, and can fill them in again.
import type { Complex } from '../../../../common/complex.js';
import { driverForms } from '../../../contract/driver-form.js';
import { frequenciesText } from '../../../contract/frequency-range.js';
import type { Forms, PagePart } from '../../../contract/page.js';
import { speedVectorWords } from '../../../contract/question-values.js';
import {
  isDriven,
  keysIn,
  soleSource,
  wavesOf,
  type Question,
} from '../../../contract/question.js';
import { sourceMark, tickedIds } from '../../../contract/results.js';
import type { StudyRequest } from '../../../contract/study.js';
import { anglesText } from '../../../contract/values.js';
import type { Work } from '../work.js';
import type { KeptResult } from './kept-result.js';

/** New results are shown at once, over what was ticked. `following` then follows the drivers. */
export function withResults(
  { results, forms }: Work,
  added: KeptResult[],
  following = forms.plot?.following,
): Partial<Work> {
  const all = [...results, ...added.filter((own) => !results.includes(own))];
  const fresh = added.map(({ id }) => id);
  const ids = [...tickedIds(forms.plot, results).filter((id) => !fresh.includes(id)), ...fresh];
  const source = sourceMark(forms.excitation);
  const plot = { output: 0, choices: {}, ...forms.plot, ids, source, following };
  return { results: all, forms: { plot } };
}

/** The parts that a study is made from. One that is undefined has its usual values. */
export function studyForms(forms: Forms, isResponse: boolean): Forms {
  const { convention, physics, excitation, response, job, sweep, matrix } = forms;
  return {
    convention,
    physics,
    excitation,
    ...(isResponse ? { response, job } : { sweep, matrix }),
  };
}

function excitationForm({ excitation }: Question): PagePart<'excitation'> {
  const complexText = ({ re, im }: Complex): string => (im === 0 ? String(re) : `${re}, ${im}`);
  const source = soleSource(excitation) ?? { azimuth: 0, elevation: 0 };
  const form = { source, pointSources: [], withDirect: true, velocities: [] };
  if (excitation.kind === 'pointSources')
    return {
      ...form,
      kind: 'pointSources',
      array: { name: 'The command’s sources', sources: excitation.sources },
    };
  if (excitation.kind === 'drivers')
    return { ...form, kind: 'drivers', drivers: driverForms(excitation.drivers) };
  if (excitation.kind !== 'vibration') return { ...form, kind: 'planeWaves' };
  const { velocities, pistons = [], field, forces, pressures } = excitation;
  return {
    ...form,
    kind: 'vibration',
    velocities: [
      ...velocities.map(({ region, velocity }) => ({ region, velocity: complexText(velocity) })),
      ...pistons.map(({ region, velocity }) => ({
        region,
        velocity: speedVectorWords(velocity),
        isPiston: true,
      })),
    ],
    imported: field && { field, notes: [], warnings: [] },
    forces: forces?.map(({ position, force }) => ({
      position: position.join(', '),
      force: speedVectorWords(force),
    })),
    pressures: pressures?.map(({ region, pressure }) => ({
      region,
      pressure: complexText(pressure),
    })),
  };
}

function outputForm({ excitation, result }: Question): PagePart<'response'>['outputs'][number] {
  const { receivers, axis, up, isMap, inlet, outlet, mean, deviation, signal } = keysIn({ result });
  const waves = wavesOf(excitation);
  const distinct = (angle: 'azimuth' | 'elevation'): number[] => [
    ...new Set(waves.map((wave) => wave[angle])),
  ];
  const { azimuths, elevations } = receivers ?? {
    azimuths: distinct('azimuth'),
    elevations: distinct('elevation'),
  };
  const kinds: Record<string, string | false> = {
    farField: isDriven(excitation) ? 'levels' : waves.length > 0 ? 'bistatic' : 'echo',
    levels: !!(axis ?? up ?? isMap) && 'map',
    points: waves.length > 1 && 'transfer',
    totals: isDriven(excitation) ? 'power' : 'crossSections',
  };
  return {
    kind: kinds[result.kind] || result.kind,
    texts: {
      ...(azimuths.length > 0 && {
        azimuths: anglesText(azimuths),
        elevations: anglesText(elevations),
      }),
      ...(axis && { axis: `${axis.azimuth}, ${axis.elevation}` }),
      ...(up && { up }),
      ...(inlet !== undefined && { ports: [inlet, outlet].join(', ') }),
      ...(mean !== undefined && { tilt: [mean, deviation].join(', ') }),
      ...(signal && {
        signal: [
          [signal.start, signal.stop].filter(Boolean).join(':'),
          signal.duration,
          signal.window,
        ]
          .filter(Boolean)
          .join(', '),
      }),
    },
  };
}

/** For a response that a command made, which never had any forms. */
export function formsOf({
  frequencies,
  bands,
  everyFrequency = false,
  questions,
}: StudyRequest): Forms {
  const question =
    questions.find(({ excitation }) => excitation.kind !== 'monostatic') ?? questions[0];
  const { points = [1, 0, 0] } = questions.map(keysIn).find((own) => own.points) ?? {};
  const microphones = Array.from({ length: points.length / 3 }, (_, at) =>
    points.slice(3 * at, 3 * at + 3).join(', '),
  );
  return {
    convention: { convention: question.convention },
    excitation: { ...excitationForm(question), modes: questions.find((own) => own.modes)?.modes },
    response: {
      frequencies: frequencies && frequenciesText(frequencies),
      bands,
      everyFrequency,
      microphones: microphones.join('; '),
      outputs: questions.map(outputForm),
    },
  };
}
