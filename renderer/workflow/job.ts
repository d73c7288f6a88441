import { answered, isAnswered, templates } from '../../main/contract/job-questions.js';
import type { Vector } from '../../main/contract/state.js';
import { roundedOnBody } from '../body/refinement-draft.js';
import { useResponseForm } from '../response/response-form.js';
import { useExcitation } from '../solve/excitation.js';
import { appState, useAppState } from '../store/app-state.js';
import { pageStore } from '../store/page.js';
import { changeSettings } from '../store/settings.js';

export const useJob = pageStore('job', {});

export function useRegionNames(): string[] {
  return useAppState(({ body }) => body?.report.regions)?.map(({ name }) => name) ?? [];
}

export function answer(given: Record<string, string>): void {
  const before = {
    job: useJob.getState(),
    excitation: useExcitation.getState(),
    response: useResponseForm.getState(),
  };
  const { job, excitation, response } = answered(
    { settings: appState().settings, forms: before },
    given,
  ).forms;
  useJob.setState({ ...job });
  useExcitation.setState({ ...excitation });
  useResponseForm.setState({ ...response });
  changeSettings((settings) => answered({ settings, forms: before }, given).settings);
}

/** What a click on the body answers, while the job lacks a point. */
export function usePointPicker(): ((point: Vector) => void) | undefined {
  const { id, answers, isFolded } = useJob();
  if (!id || !answers || isFolded) return undefined;
  const open = templates[id].questions.find(
    (question) =>
      question.asks === 'point' && !(answers[question.name] && isAnswered(question, answers, [])),
  );
  return open && ((point) => answer({ [open.name]: roundedOnBody(point) }));
}
