// Turns results into files. A new format gets an entry here, and its ending in `FORMATS`.
import { extname } from 'node:path';
import { InputError } from '../../../common/input-error.js';
import { directionCount } from '../../contract/directions.js';
import { isDriven, type Question } from '../../contract/question.js';
import { FORMATS, type Format, type StudyRequest } from '../../contract/study.js';
import { stacked, type Result } from '../../observables/result.js';
import { csvOf } from './csv.js';
import { frdFiles, frdSuffixes } from './frd.js';
import { zmaFiles, zmaSuffixes } from './zma.js';
import { sofaOf } from './sofa.js';
import { vtuOf } from './vtu.js';
import { waveCount } from '../../observables/loads.js';

const MOST_FRD_FILES = 1000;

export interface OutputFile {
  /** Goes before the ending of the file's name. */
  suffix: string;
  pieces: Iterable<string | Uint8Array>;
}

type Range = Pick<StudyRequest, 'frequencies' | 'bands'>;

interface Writer {
  /** Why a result cannot be written so. */
  objection: (question: Question, study: Range) => string | false;
  /** Of its files, where there may be several. */
  suffixes?: (question: Question) => string[];
  files: (result: Result, title: string) => OutputFile[] | Promise<OutputFile[]>;
}

const writers: Record<Format, Writer> = {
  csv: {
    objection: () => false,
    files: ({ parts, question }) => [{ suffix: '', pieces: csvOf(parts(), question.errors) }],
  },
  vtu: {
    objection({ excitation, result }, { frequencies, bands }) {
      if (!['points', 'slice', 'surface'].includes(result.kind))
        return 'VTU is for points, a slice or the surface';
      if (waveCount(excitation) > 1) return 'VTU is for one plane wave';
      return (
        (frequencies?.length !== 1 || !!bands) &&
        'VTU is for one frequency, and a sweep is written as CSV'
      );
    },
    files: (result) => [{ suffix: '', pieces: vtuOf(stacked(result), result.question.errors) }],
  },
  frd: {
    objection({ excitation, result }, { bands }) {
      if (
        !isDriven(excitation) ||
        (result.kind !== 'points' && result.kind !== 'levels' && result.kind !== 'farField')
      )
        return 'FRD is for the points or the far field of a vibration, of drivers or of point sources';
      if (bands) return 'the mean over a band has no phase';
      const count =
        result.kind === 'points' ? result.points.length / 3 : directionCount(result.receivers);
      return (
        count > MOST_FRD_FILES &&
        `each point or direction is a file, and ${MOST_FRD_FILES} are the most`
      );
    },
    suffixes: frdSuffixes,
    files: (result) =>
      frdFiles(stacked(result)).map(({ suffix, text }) => ({ suffix, pieces: [text] })),
  },
  zma: {
    objection: ({ result }) => result.kind !== 'drivers' && 'ZMA is for the impedance of drivers',
    suffixes: (question) => [...zmaSuffixes(question).values()],
    files: (result) =>
      zmaFiles(stacked(result), result.question).map(({ suffix, text }) => ({
        suffix,
        pieces: [text],
      })),
  },
  sofa: {
    objection: ({ result }) =>
      result.kind !== 'impulseResponses' &&
      'SOFA is for plane waves or point sources heard at points, over a range of frequencies',
    files: async (result, title) => [
      { suffix: '', pieces: [await sofaOf(stacked(result), title)] },
    ],
  },
};

/** By its ending, and else CSV. */
export function formatOf(path = ''): Format {
  return FORMATS.find((format) => extname(path).toLowerCase() === `.${format}`) ?? 'csv';
}

/** They are known before anything is solved. */
export function suffixesOf(format: Format, question: Question): string[] {
  return writers[format].suffixes?.(question) ?? [''];
}

export function formatsFor(question: Question, study: Range): Format[] {
  return FORMATS.filter((format) => !writers[format].objection(question, study));
}

export function requireWritable(path: string, question: Question, study: Range): void {
  const objection = writers[formatOf(path)].objection(question, study);
  if (objection) throw new InputError(`Cannot write ${path}: ${objection}.`);
}

export async function filesOf(
  result: Result,
  format: Format,
  title: string,
): Promise<OutputFile[]> {
  return writers[format].files(result, title);
}

/** Any other ending gives CSV too, as it always has. */
export function endingWarning(path = ''): string | undefined {
  const ending = extname(path).toLowerCase();
  return formatOf(path) === 'csv' && /^\.(?!(?:csv|txt|dat|out|tmp)$)[a-z]\w*$/.test(ending)
    ? `EchoLU does not write ${ending} files, so ${path} will hold CSV. The endings that it writes are ${FORMATS.map((format) => `.${format}`).join(', ')}.`
    : undefined;
}
