// Every file of values that the app writes.
import { zipSync } from 'fflate';
import { InputError } from '../../../../common/input-error.js';
import { gatherBytes } from '../../../../common/text-bytes.js';
import type { Convention } from '../../../contract/convention.js';
import type { Dataset } from '../../../contract/dataset.js';
import { inOtherConvention } from '../../../contract/question.js';
import type { Download, RequestOf } from '../../../contract/requests.js';
import { stemOf } from '../../../contract/results.js';
import { csvOf } from '../../../files/writers/csv.js';
import { filesOf, requireWritable, type OutputFile } from '../../../files/writers/writers.js';
import { inConvention } from '../../../observables/observables.js';
import type { Handlers } from '../handler.js';
import type { Workbench } from '../workbench.js';
import { datasetOf, isComputed, resultOf, standingOf, type ComputedResult } from './kept-result.js';
import { nameOf, outputsOf } from './result-state.js';

function csvFiles(dataset: Dataset, convention: Convention, errors?: boolean): OutputFile[] {
  const turned = inConvention(dataset, convention);
  const quantities = turned.quantities.map((each) =>
    each.name === 'phase' && turned !== dataset
      ? { ...each, values: each.values.map((angle) => -angle) }
      : each,
  );
  return [{ suffix: '', pieces: csvOf([{ ...turned, quantities }], errors) }];
}

async function computedFiles(
  result: ComputedResult,
  { index, format, convention, errors }: RequestOf<'exportResult'>,
  title: string,
): Promise<OutputFile[]> {
  const { request, frames } = result;
  if (!datasetOf(result, index))
    throw new InputError('That output needs the whole response. Resume it first.');
  const question = { ...inOtherConvention(request.questions[index], convention), errors };
  requireWritable(`the result.${format}`, question, request);
  const questions = request.questions.with(index, question);
  const { answers, isComplete, wanted } = standingOf({
    ...result,
    request: { ...request, questions },
  });
  const files = await filesOf(answers[index], format, title);
  if (isComplete || format !== 'frd') return files;
  const remark = `* This response is unfinished: ${frames.size} solved, for ${wanted} frequencies.\r\n`;
  return files.map(({ suffix, pieces }) => ({ suffix, pieces: [remark, ...pieces] }));
}

/** Several files come as one archive. */
function download(
  bench: Workbench,
  stem: string,
  format: string,
  files: OutputFile[],
): Promise<Download> {
  return bench.doTask('Exporting', async ({ signal }) => {
    const all: [string, Uint8Array][] = [];
    for (const { suffix, pieces } of files)
      all.push([`${stem}${suffix}.${format}`, await gatherBytes(pieces, signal)]);
    const [[name, bytes]] = all;
    return all.length === 1
      ? { name, bytes }
      : { name: `${stem}.zip`, bytes: zipSync(Object.fromEntries(all)) };
  });
}

export const exportHandlers = {
  async exportResult(bench, asked) {
    const { id, index, format, convention, errors } = asked;
    const [result, project] = [resultOf(bench.work.results, id), bench.state.project.name];
    if (!isComputed(result))
      return download(
        bench,
        stemOf(project, result.name),
        'csv',
        csvFiles(result.dataset, convention, errors),
      );
    const files = await computedFiles(result, asked, project);
    const outputs = outputsOf(result.request);
    const endings = [
      ...(outputs.length > 1 ? [stemOf(outputs[index].title).slice(0, 40)] : []),
      ...(standingOf(result).isComplete ? [] : ['unfinished']),
    ];
    return download(bench, [stemOf(project, nameOf(result)), ...endings].join('-'), format, files);
  },

  exportCurves: (bench, { name, dataset }) =>
    download(
      bench,
      stemOf(bench.state.project.name, name),
      'csv',
      csvFiles(dataset, dataset.convention),
    ),
} satisfies Partial<Handlers>;
