import { InputError } from '../../common/input-error.js';
import { textBytes } from '../../common/text-bytes.js';
import { FREQUENCY_SWEEP_TASK, type FrequencySweep } from '../contract/frequency-sweep.js';
import { ERROR_COLUMN } from '../results/csv-table.js';
import { frequencyRangeText } from '../sweep/frequency-range.js';
import { sweepFrequencies } from '../sweep/sweep-frequencies.js';
import type { FrequencyResult } from '../sweep/sweep-job.js';
import { echoDigest, echoJob, gridOf } from './frequency-job.js';
import type { Handlers } from './handler.js';
import { keptFarFieldCsv } from './kept-csv.js';
import { describeJob } from './result-handlers.js';

type Echo = FrequencySweep['echoes'][number];

/** The table's numbers read back as the same doubles. */
function echoOf(frequency: number, { csv, check, warnings }: FrequencyResult): Echo {
  const [header, row] = csv.split('\n').map((line) => line.split(','));
  const [re, im, error] = ['amplitude_re_m', 'amplitude_im_m', ERROR_COLUMN].map((name) =>
    Number(row[header.indexOf(name)]),
  );
  return { frequency, re, im, error, check, warnings };
}

export const frequencyHandlers = {
  readFrequencies: (_, { text }) => frequencyRangeText.parse(text),

  sweepFrequencies(bench, { source, frequencies }) {
    const [body, { settings, frequencySweep: earlier }] = [bench.requireBody(), bench.work];
    if (bench.run) throw new InputError('Wait for the factorization to finish, or cancel it.');
    const digest = echoDigest(body, settings, source);
    const description = describeJob(body, settings);
    let echoes = earlier?.digest === digest ? earlier.echoes : [];
    const finished = new Set(echoes.map(({ frequency }) => frequency));
    const missing = frequencies.filter((frequency) => !finished.has(frequency));
    const keep = (): void =>
      bench.edit({ frequencySweep: { source, frequencies, digest, description, echoes } });

    return bench.doTask(FREQUENCY_SWEEP_TASK, async ({ signal, onProgress }) => {
      // An earlier sweep stays until this one has something to show.
      if (echoes.length > 0) keep();
      await sweepFrequencies({
        ...echoJob(body, settings, source),
        frequencies: missing,
        threads: bench.engine.threads,
        memoryLimit: bench.engine.memoryLimit,
        signal,
        onProgress: ({ done, total }) =>
          onProgress({ phase: 'solve', fraction: done / (total || 1) }),
        onAnswer(frequency, result) {
          echoes = [...echoes, echoOf(frequency, result)].sort((a, b) => a.frequency - b.frequency);
          keep();
        },
      });
    });
  },

  exportFrequencySweep({ work: { frequencySweep } }, { convention, errors }) {
    if (!frequencySweep) throw new InputError('No frequency has finished yet.');
    const receivers = gridOf(frequencySweep.source);
    return textBytes(
      frequencySweep.echoes.flatMap(({ frequency, re, im, error }, index) => {
        const data = {
          receivers,
          amplitudes: Float64Array.of(re, im),
          errors: error === undefined ? undefined : Float64Array.of(error),
        };
        return [...keptFarFieldCsv(frequency, data, convention, errors)].slice(index === 0 ? 0 : 1);
      }),
    );
  },
} satisfies Partial<Handlers>;
