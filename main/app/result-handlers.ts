import { InputError } from '../../common/input-error.js';
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { textBytes } from '../../common/text-bytes.js';
import { boundaryText } from '../contract/boundary-text.js';
import { convertedArray } from '../contract/convention.js';
import {
  unitVector,
  unitVectors,
  type Direction,
  type DirectionGrid,
} from '../contract/directions.js';
import { referencePressure } from '../contract/level.js';
import type { QuestionExcitation } from '../contract/question.js';
import type { Drive, FarFieldData, Sweep } from '../contract/results.js';
import type { Factorization } from '../factorization.js';
import type { JobOptions } from '../jobs/job.js';
import { answer, soleExcitation } from '../results/answer.js';
import { factorCommand, solveCommand } from './command-text.js';
import type { Handlers } from './handler.js';
import { keptFarFieldCsv } from './kept-csv.js';
import { LatestOnly } from './latest-only.js';
import type { KeptResult } from './work.js';
import type { Workbench } from './workbench.js';

const PATTERN_AZIMUTHS = Array.from({ length: 720 }, (_, step) => step / 2);

const probes = new WeakMap<Factorization, LatestOnly>();

function resultOf({ work }: Workbench, id: number): KeptResult {
  const result = work.results.find(({ heading }) => heading.id === id);
  if (!result) throw new InputError('That result has been deleted.');
  return result;
}

/** Without the characters that some file system refuses. */
function csvName({ heading }: KeptResult): string {
  return `${heading.name.replace(/[\p{Cc}<>:"/\\|?*]|^[.-]/gu, '_')}.csv`;
}

export function describeJob(body: Body, settings: Settings): string {
  const isMixed = !!settings.regionBoundaries?.length;
  return `${body.name}, ${isMixed ? 'materials by region' : boundaryText(settings.boundary)}`;
}

/** Monostatic, unless there is a source or a drive. */
async function farFieldOf(
  factorization: Factorization,
  { source, drive, receivers }: Omit<Sweep, 'name'>,
  options: JobOptions,
): Promise<{ data: FarFieldData; warnings: string[] }> {
  const waves: QuestionExcitation = source
    ? { kind: 'planeWaves', directions: [source] }
    : { kind: 'monostatic' };
  const { excitation, convention, withDirect } = drive ?? {
    excitation: waves,
    convention: 'physics' as const,
  };
  const result = { kind: 'farField' as const, receivers, withDirect };
  const field = await answer(factorization, { excitation, result, convention }, options);
  if (field.kind !== 'farField') throw new Error('The answer is not a far field.');
  return {
    data: {
      ...causeOf(factorization, source, drive),
      receivers,
      amplitudes: convertedArray(field.amplitudes, convention),
      errors: field.errorEstimates,
      check: field.check,
    },
    warnings: field.warnings,
  };
}

function causeOf(
  { settings }: Factorization,
  source?: Direction,
  drive?: Drive,
): Pick<FarFieldData, 'source' | 'drive'> {
  return drive
    ? { drive: { ...drive, reference: referencePressure(settings.medium) } }
    : { source };
}

function patternReceivers(source: Direction, drive?: Drive): DirectionGrid {
  return { azimuths: PATTERN_AZIMUTHS, elevations: [drive ? 0 : source.elevation] };
}

export const resultHandlers = {
  probe(bench, { source, drive }) {
    const factorization = bench.requireFactorization();
    const queue = probes.get(factorization) ?? new LatestOnly();
    probes.set(factorization, queue);
    return queue.run(async () => {
      if (bench.work.factorization !== factorization) return undefined;
      const receivers = patternReceivers(source, drive);
      const { amplitudes, ...fields } = await factorization.probe(
        drive ? soleExcitation(drive) : { kind: 'planeWave', direction: unitVector(source) },
        unitVectors(receivers),
        drive?.withDirect ?? false,
      );
      return {
        ...fields,
        pattern: { ...causeOf(factorization, source, drive), receivers, amplitudes },
      };
    });
  },

  async checkProbe(bench, { source, drive }) {
    const sweep = { source, drive, receivers: patternReceivers(source, drive) };
    const { data, warnings } = await farFieldOf(bench.requireFactorization(), sweep, {
      signal: bench.backgroundSignal,
    });
    return { pattern: data, warnings };
  },

  async sweep(bench, { name, source, drive, receivers }) {
    const factorization = bench.requireFactorization();
    const { body, settings } = factorization;
    const { data, warnings } = await bench.doTask(`Solving ${name}`, (options) =>
      farFieldOf(factorization, { source, drive, receivers }, options),
    );
    const { results } = bench.work;
    const heading: KeptResult['heading'] = {
      // Past every id in the file too, whose sections would otherwise be taken for this result's.
      id: results.reduce((next, other) => Math.max(next, other.heading.id + 1), Date.now()),
      name,
      kind: drive ? 'driven' : source ? 'bistatic' : 'monostatic',
      frequency: settings.frequency,
      description: describeJob(body, settings),
      warnings,
    };
    bench.edit({ results: [...results, { heading, data }] });
    return { id: heading.id };
  },

  getResult: (bench, { id }) => resultOf(bench, id).data,

  renameResult(bench, { id, name }) {
    const old = resultOf(bench, id);
    const renamed = { ...old, heading: { ...old.heading, name } };
    bench.edit({
      results: bench.work.results.map((result) => (result === old ? renamed : result)),
    });
  },

  deleteResult(bench, { id }) {
    const old = resultOf(bench, id);
    bench.edit({ results: bench.work.results.filter((result) => result !== old) });
  },

  exportCsv(bench, { id, convention = 'physics', errors }) {
    const result = resultOf(bench, id);
    return {
      name: csvName(result),
      bytes: textBytes(keptFarFieldCsv(result.heading.frequency, result.data, convention, errors)),
    };
  },

  getCommand(bench, { result: id, convention, errors }) {
    const { file } = bench.work;
    const project = file?.path ?? `${bench.state.project.name}.echolu`;
    const lines = [factorCommand(bench, project)];
    if (id !== undefined)
      lines.push(
        solveCommand(
          project,
          resultOf(bench, id).data,
          csvName(resultOf(bench, id)),
          convention,
          errors,
        ),
      );
    return { text: lines.join('\n') };
  },
} satisfies Partial<Handlers>;
