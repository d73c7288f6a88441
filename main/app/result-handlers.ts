import { InputError } from '../../solver/input-error.js';
import { unitVector, unitVectors } from '../contract/directions.js';
import type { Factorization } from '../factorization.js';
import { farFieldCsv } from '../results/far-field-csv.js';
import { factorCommand, solveCommand } from './command-text.js';
import type { Handlers } from './handler.js';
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

export const resultHandlers = {
  probe(bench, { source }) {
    const factorization = bench.requireFactorization();
    const queue = probes.get(factorization) ?? new LatestOnly();
    probes.set(factorization, queue);
    return queue.run(async () => {
      if (bench.work.factorization !== factorization) return undefined;
      const receivers = { azimuths: PATTERN_AZIMUTHS, elevations: [source.elevation] };
      const { amplitudes, ...fields } = await factorization.probe(
        { kind: 'planeWave', direction: unitVector(source) },
        unitVectors(receivers),
      );
      return { ...fields, pattern: { source, receivers, amplitudes } };
    });
  },

  async sweep(bench, { name, source, receivers }) {
    const factorization = bench.requireFactorization();
    const amplitudes = await bench.doTask(`Solving ${name}`, (options) =>
      factorization.farField({ source, receivers }, options),
    );
    const { body, settings, summary } = factorization;
    const { results } = bench.work;
    const heading = {
      // Past every id in the file too, whose sections would otherwise be taken for this result's.
      id: results.reduce((next, other) => Math.max(next, other.heading.id + 1), Date.now()),
      name,
      kind: source ? ('bistatic' as const) : ('monostatic' as const),
      frequency: settings.frequency,
      description: `${body.name}, ${settings.boundary}`,
      warnings: summary.warnings,
    };
    bench.edit({ results: [...results, { heading, data: { source, receivers, amplitudes } }] });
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

  exportCsv(bench, { id }) {
    const result = resultOf(bench, id);
    const chunks = [...farFieldCsv({ frequency: result.heading.frequency, ...result.data })];
    return {
      name: csvName(result),
      bytes: Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))),
    };
  },

  getCommand(bench, { result: id }) {
    const { file } = bench.work;
    const project = file?.path ?? `${bench.state.project.name}.echolu`;
    const lines = [factorCommand(bench, project)];
    if (id !== undefined)
      lines.push(solveCommand(project, resultOf(bench, id).data, csvName(resultOf(bench, id))));
    return { text: lines.join('\n') };
  },
} satisfies Partial<Handlers>;
