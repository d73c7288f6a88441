import { InputError } from '../../../common/input-error.js';
import { gatherBytes } from '../../../common/text-bytes.js';
import { describeJob } from '../../contract/boundary-text.js';
import { convertedArray } from '../../contract/convention.js';
import { unitVectors, type DirectionGrid } from '../../contract/directions.js';
import { referencePressure } from '../../contract/level.js';
import { isDriven, soleSource, type Question } from '../../contract/question.js';
import type { FarFieldData, Sounding } from '../../contract/results.js';
import { THIS_RELEASE } from '../../contract/made-by.js';
import type { Factorization } from '../../engine/factorization.js';
import type { JobOptions } from '../../engine/job.js';
import { sourcesOf } from '../../observables/far-field.js';
import { loadsOf } from '../../observables/loads.js';
import { datasetOf } from '../api/answer.js';
import { ask } from '../../study/ask.js';
import { csvOf } from '../../files/writers/csv.js';
import { factorCommand, solveCommand } from './command-text.js';
import type { Handlers } from './handler.js';
import { LatestOnly } from './latest-only.js';
import type { KeptResult } from './work.js';
import type { Workbench } from './workbench.js';
import { inFrontOfWalls } from '../../observables/far-field.js';
import { requireFitting } from '../../study/fitting.js';
import { bodyFacts, excitationFacts, settingsFacts } from '../../contract/study-facts.js';

const PATTERN_AZIMUTHS = Array.from({ length: 720 }, (_, step) => step / 2);

const probes = new WeakMap<Factorization, LatestOnly>();

function resultOf({ work }: Workbench, id: number): KeptResult {
  const result = work.results.find(({ heading }) => heading.id === id);
  if (!result) throw new InputError('That result has been deleted.');
  return result;
}

/** Without the characters that some file system refuses. */
export function csvName({ heading }: KeptResult): string {
  return `${heading.name.replace(/[\p{Cc}<>:"/\\|?*]|^[.-]/gu, '_')}.csv`;
}

type Scan = Sounding & { receivers: DirectionGrid };

export function questionOf({ excitation, convention, receivers, withDirect }: Scan): Question {
  return { excitation, result: { kind: 'farField', receivers, withDirect }, convention };
}

async function farFieldOf(
  bench: Workbench,
  factorization: Factorization,
  scan: Scan,
  options: JobOptions,
): Promise<{ data: FarFieldData; warnings: string[] }> {
  const {
    quantities: [{ values, errors }],
    check,
    warnings,
  } = await ask(bench.engine, factorization, questionOf(scan), options);
  return {
    data: {
      ...described(factorization, scan),
      amplitudes: convertedArray(values, scan.convention),
      errors,
      check,
    },
    warnings,
  };
}

function described({ settings }: Factorization, scan: Scan): Omit<FarFieldData, 'amplitudes'> {
  return isDriven(scan.excitation)
    ? { ...scan, reference: referencePressure(settings.medium) }
    : scan;
}

function patternOf(sounding: Sounding): Scan {
  return {
    ...sounding,
    receivers: {
      azimuths: PATTERN_AZIMUTHS,
      elevations: [soleSource(sounding.excitation)?.elevation ?? 0],
    },
  };
}

export const resultHandlers = {
  probe(bench, sounding) {
    const factorization = bench.requireFactorization();
    const queue = probes.get(factorization) ?? new LatestOnly();
    probes.set(factorization, queue);
    return queue.run(async () => {
      if (bench.work.factorization !== factorization) return undefined;
      const [scan, load] = [patternOf(sounding), loadsOf(sounding, factorization).at(0)];
      if (!load) throw new InputError('Give the direction of the source.');
      requireFitting({ ...sounding, result: { kind: 'surface' } }, factorization.settings);
      const receivers = unitVectors(scan.receivers);
      const { amplitudes, ...fields } = await factorization.probe(
        load,
        receivers,
        sounding.withDirect,
      );
      return {
        ...fields,
        pattern: {
          ...described(factorization, scan),
          amplitudes: inFrontOfWalls(factorization, receivers, amplitudes),
        },
      };
    });
  },

  async checkProbe(bench, sounding) {
    const { data, warnings } = await farFieldOf(
      bench,
      bench.requireFactorization(),
      patternOf(sounding),
      { signal: bench.backgroundSignal },
    );
    return { pattern: data, warnings };
  },

  async sweep(bench, { name, ...scan }) {
    const factorization = bench.requireFactorization();
    const { body, settings } = factorization;
    const { data, warnings } = await bench.doTask(`Solving ${name}`, (options) =>
      farFieldOf(bench, factorization, scan, options),
    );
    const { results } = bench.work;
    const heading: KeptResult['heading'] = {
      // Past every id in the file too, whose sections would otherwise be taken for this result's.
      id: results.reduce((next, other) => Math.max(next, other.heading.id + 1), Date.now()),
      name,
      kind: isDriven(scan.excitation)
        ? 'driven'
        : soleSource(scan.excitation)
          ? 'bistatic'
          : 'monostatic',
      frequency: settings.frequency,
      description: describeJob(body.name, settings),
      facts: { ...bodyFacts(body), ...settingsFacts(settings), ...excitationFacts(scan) },
      warnings,
      madeBy: THIS_RELEASE,
    };
    bench.edit({ results: [...results, { heading, data }] }, 'the sweep');
    return { id: heading.id };
  },

  getResult: (bench, { id }) => resultOf(bench, id).data,

  renameResult(bench, { id, name }) {
    const old = resultOf(bench, id);
    const renamed = { ...old, heading: { ...old.heading, name } };
    bench.edit(
      {
        results: bench.work.results.map((result) => (result === old ? renamed : result)),
      },
      'the name',
    );
  },

  deleteResult(bench, { id }) {
    const old = resultOf(bench, id);
    bench.edit({ results: bench.work.results.filter((result) => result !== old) }, 'the deletion');
  },

  async exportCsv(bench, { id, convention = 'physics', errors }) {
    const result = resultOf(bench, id);
    const { heading, data } = result;
    const dataset = datasetOf({
      ...heading,
      kind: 'farField',
      sources: sourcesOf(data),
      receivers: data.receivers,
      amplitudes: convertedArray(data.amplitudes, convention),
      errorEstimates: data.errors,
      convention,
    });
    return {
      name: csvName(result),
      bytes: await bench.doTask('Exporting', ({ signal }) =>
        gatherBytes(csvOf([dataset], errors), signal),
      ),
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
