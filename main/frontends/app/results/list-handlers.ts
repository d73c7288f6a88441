// The list of results, and what is brought into it from outside.
import { basename } from 'node:path';
import { InputError } from '../../../../common/input-error.js';
import { readMeasuredCurve } from '../../../files/tables/measured-curve.js';
import type { Handlers } from '../handler.js';
import { openWork } from '../work-file.js';
import { titleOf } from '../work.js';
import {
  computedOf,
  datasetOf,
  isComputed,
  isOfBody,
  newId,
  resultOf,
  type KeptResult,
} from './kept-result.js';
import { formsOf, studyForms, withResults } from './result-forms.js';
import { nameOf, unusedName } from './result-state.js';
import { shownDataset } from './shown-dataset.js';

/** A command gives one id to every range of a job, in whichever project. */
function contentOf(result: KeptResult): string {
  return isComputed(result) ? [result.id, ...[...result.frames.keys()].sort()].join() : result.id;
}

export const listHandlers = {
  getDataset({ work }, { id, index, mayPreview }) {
    const dataset = (mayPreview ? shownDataset : datasetOf)(resultOf(work.results, id), index);
    return dataset && { ...dataset, surface: undefined };
  },

  async getBodyOf(bench, { id }) {
    const owner = id === undefined ? bench.work : resultOf(bench.work.results, id);
    const body = 'body' in owner ? owner.body : undefined;
    return body && { report: body.report, mesh: await bench.errands.bodyMesh(body) };
  },

  renameResult(bench, { id, name }) {
    const old = resultOf(bench.work.results, id);
    const results = bench.work.results.map((own) => (own === old ? { ...old, name } : own));
    bench.edit({ results }, 'the name');
  },

  async deleteResult(bench, { id }) {
    await bench.queue.stop(id);
    const old = resultOf(bench.work.results, id);
    bench.edit({ results: bench.work.results.filter((own) => own !== old) }, 'the deletion');
  },

  recallResult(bench, { id, isFollowing }) {
    const { work } = bench;
    const result = computedOf(work.results, id);
    const { request, body, source, forms = formsOf(request), isOnFactors } = result;
    const isOther = !isOfBody(result, work.body);
    if (isOther && !body)
      throw new InputError('The project no longer holds the body of that result.');
    const frequency =
      (isOnFactors ? request.frequencies?.[0] : undefined) ?? work.settings.frequency;
    // Any other would take these drivers at the next edit.
    const plot = work.forms.plot && { ...work.forms.plot, following: undefined };
    const results = work.results.map((own) => (own === result ? { ...result, forms } : own));
    const tuning = isFollowing
      ? withResults(
          { ...work, results },
          results.filter((own) => own.id === id),
          id,
        )
      : {};
    bench.edit(
      {
        ...tuning,
        ...(isOther && { body, source }),
        settings: { ...request.settings, frequency },
        // The result brings its own modes or none, so the file on screen is no longer theirs.
        forms: { ...studyForms(forms, !isOnFactors), modeFile: undefined, plot, ...tuning.forms },
      },
      isFollowing ? 'the choice of drivers' : 'the duplicate',
    );
  },

  addMeasured(bench, { name, bytes, convention }) {
    const { results } = bench.work;
    const curve = {
      id: newId(),
      name: unusedName(name, results),
      facts: {},
      dataset: readMeasuredCurve(name, bytes, convention),
    };
    bench.edit(withResults(bench.work, [curve]), 'the measured curve');
  },

  addFromProject(bench, { token }) {
    const { path } = bench.grants.get(token, 'read');
    const other = openWork(bench.engine, path);
    other.factorization?.close();
    const results = [...bench.work.results];
    const known = new Set(results.map(contentOf));
    for (const own of other.results.filter((each) => !known.has(contentOf(each))))
      results.push({
        ...own,
        id: results.some(({ id }) => id === own.id) ? newId(own.id) : own.id,
        name: unusedName(`${titleOf(basename(path))}: ${nameOf(own)}`, results),
      });
    if (results.length === bench.work.results.length)
      throw new InputError(`${basename(path)} holds no result that this project lacks.`);
    bench.edit(withResults(bench.work, results.slice(bench.work.results.length)), 'the comparison');
  },
} satisfies Partial<Handlers>;
