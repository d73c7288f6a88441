// What a result has to do with the forms: it is ticked as it comes, and can fill them in again.
import type { Forms } from '../../../contract/page.js';
import { sourceMark, tickedIds } from '../../../contract/results.js';
import type { Work } from '../work.js';
import type { KeptResult } from './kept-result.js';

/** New results are shown at once, over what was ticked. */
export function withResults({ results, forms }: Work, added: KeptResult[]): Partial<Work> {
  const all = [...results, ...added.filter((own) => !results.includes(own))];
  const fresh = added.map(({ id }) => id);
  const ids = [...tickedIds(forms.plot, results).filter((id) => !fresh.includes(id)), ...fresh];
  const plot = { output: 0, choices: {}, ...forms.plot, ids, source: sourceMark(forms.excitation) };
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
