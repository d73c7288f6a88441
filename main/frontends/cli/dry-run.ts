// The dry run of a sweep or a study.
import { Option } from 'commander';
import { InputError } from '../../../common/input-error.js';
import {
  formatBytes,
  formatCount,
  formatSeconds,
  formatSpan,
  formatTable,
} from '../../contract/format.js';
import type { Study } from '../../contract/study.js';
import type { StudyForecast } from '../../study/forecast.js';
import { describeForecast, describeJob, type Row } from './describe.js';
import { printJson, printLines, printWarnings } from './terminal.js';

export function dryRunOptions(): Option[] {
  return [
    new Option(
      '--dry-run',
      'forecast the factorizations, memory and time of the whole job, and stop',
    ),
    new Option('--json', 'print that forecast as one JSON object'),
  ];
}

export function checkDryRun({ dryRun, json }: { dryRun?: boolean; json?: boolean }): void {
  if (json && !dryRun)
    throw new InputError('--json is for --dry-run. The results are written as tables.');
}

export async function printForecast(
  { body, settings }: Study,
  jobForecast: StudyForecast,
  isJson: boolean | undefined,
  signal: AbortSignal,
): Promise<void> {
  const { frequencies, factorizations, forecast } = jobForecast;
  const { count, lowest, highest, kept } = frequencies;
  const atHighest = { ...settings, frequency: highest };
  const isOpen = factorizations.likely < factorizations.most;
  const span = formatSpan([factorizations.least, factorizations.most], formatCount);
  const atMost = isOpen ? ` (${formatSeconds(forecast.mostSeconds)} at most)` : '';
  const whole: Row[] = [
    [
      'Frequencies',
      `${formatCount(count)}: ${formatSpan([lowest, highest])}${kept > 0 ? `, of which ${formatCount(kept)} are solved already` : ''}`,
    ],
    [
      'Factorizations',
      isOpen ? `${span}, and likely about ${formatCount(factorizations.likely)}` : span,
    ],
    [
      'Forecast',
      `about ${formatSeconds(forecast.seconds)}${atMost}, and ${formatBytes(forecast.peakBytes + forecast.factorBytes)} of memory`,
    ],
  ];
  const rows = [
    ...describeJob(body, atHighest),
    ...describeForecast(jobForecast).flatMap((row) => (row[0] === 'Forecast' ? whole : [row])),
  ];
  if (isJson) await printJson({ ...jobForecast, settings: atHighest, body: body.report }, signal);
  else await printLines(formatTable(rows), signal);
  printWarnings(jobForecast.warnings);
}
