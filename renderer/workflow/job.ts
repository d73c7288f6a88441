import { least, range } from 'd3-array';
import { Vector3 } from 'three';
import { answered, isAnswered, templates } from '../../main/contract/job-questions.js';
import type { Vector } from '../../main/contract/state.js';
import { roundedOnBody } from '../body/refinement-draft.js';
import { useResponseForm } from '../response/response-form.js';
import { useExcitation } from '../solve/excitation.js';
import { appState, useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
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

/** The middle of the region's most central triangle, so that it lies on the surface. */
export async function middleOfRegion(region: number): Promise<string> {
  const { origin, positions, regions, verticesPerOwner } = await request('getBodyMesh', undefined);
  const centres = [...regions.keys()]
    .filter((owner) => regions[owner] === region)
    .map((owner) =>
      meanOf(
        range(verticesPerOwner).map((corner) =>
          new Vector3().fromArray(positions, 3 * (verticesPerOwner * owner + corner)),
        ),
      ),
    );
  const middle = meanOf(centres);
  const nearest = least(centres, (centre) => centre.distanceTo(middle)) ?? middle;
  return roundedOnBody(nearest.add(new Vector3(...origin)).toArray());
}

function meanOf(points: Vector3[]): Vector3 {
  return points.reduce((sum, point) => sum.add(point), new Vector3()).divideScalar(points.length);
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
