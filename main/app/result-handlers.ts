import { InputError } from '../../solver/input-error.js';
import type { Body } from '../../solver/mesh/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { textBytes } from '../../solver/text-bytes.js';
import { boundaryText } from '../contract/boundary-text.js';
import { convertedArray } from '../contract/convention.js';
import { unitVector, unitVectors, type DirectionGrid } from '../contract/directions.js';
import { referencePressure } from '../contract/level.js';
import type { Drive, FarFieldData } from '../contract/results.js';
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

async function drivenFarField(
  factorization: Factorization,
  drive: Drive,
  receivers: DirectionGrid,
  options?: JobOptions,
): Promise<{ data: FarFieldData; warnings: string[] }> {
  const { excitation, convention, withDirect } = drive;
  const result = { kind: 'farField' as const, receivers, withDirect };
  const field = await answer(factorization, { excitation, result, convention }, options);
  if (field.kind !== 'farField') throw new Error('The answer is not a far field.');
  const reference = referencePressure(factorization.settings.medium);
  const amplitudes = convertedArray(field.amplitudes, convention);
  return {
    data: { drive: { ...drive, reference }, receivers, amplitudes },
    warnings: field.warnings,
  };
}

export const resultHandlers = {
  probe(bench, { source, drive }) {
    const factorization = bench.requireFactorization();
    const queue = probes.get(factorization) ?? new LatestOnly();
    probes.set(factorization, queue);
    return queue.run(async () => {
      if (bench.work.factorization !== factorization) return undefined;
      const receivers = { azimuths: PATTERN_AZIMUTHS, elevations: [drive ? 0 : source.elevation] };
      if (drive) {
        const { data, warnings } = await drivenFarField(factorization, drive, receivers);
        const { quantity, surface } = await factorization.probe(
          soleExcitation(drive),
          Float64Array.of(1, 0, 0),
        );
        return { quantity, surface, pattern: data, warnings };
      }
      const { amplitudes, ...fields } = await factorization.probe(
        { kind: 'planeWave', direction: unitVector(source) },
        unitVectors(receivers),
      );
      return { ...fields, pattern: { source, receivers, amplitudes }, warnings: [] };
    });
  },

  async sweep(bench, { name, source, drive, receivers }) {
    const factorization = bench.requireFactorization();
    const { body, settings, summary } = factorization;
    const { data, warnings } = await bench.doTask(`Solving ${name}`, async (options) => {
      if (drive) return drivenFarField(factorization, drive, receivers, options);
      const amplitudes = await factorization.farField({ source, receivers }, options);
      return { data: { source, receivers, amplitudes }, warnings: summary.warnings };
    });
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

  exportCsv(bench, { id, convention = 'physics' }) {
    const result = resultOf(bench, id);
    return {
      name: csvName(result),
      bytes: textBytes(keptFarFieldCsv(result.heading.frequency, result.data, convention)),
    };
  },

  getCommand(bench, { result: id, convention }) {
    const { file } = bench.work;
    const project = file?.path ?? `${bench.state.project.name}.echolu`;
    const lines = [factorCommand(bench, project)];
    if (id !== undefined)
      lines.push(
        solveCommand(project, resultOf(bench, id).data, csvName(resultOf(bench, id)), convention),
      );
    return { text: lines.join('\n') };
  },
} satisfies Partial<Handlers>;
