import type { Scene } from '../../solver/field/solution.js';
import type { Body } from '../../geometry/mesh.js';
import { poseProblem } from '../../solver/problem.js';
import type { Settings } from '../../solver/settings.js';
import type { Job } from './job.js';

/** What a task of this job needs to solve with the factors. */
export function sceneOf(
  { team }: Job,
  { body, settings }: { body: Body; settings: Settings },
  { system, factors, odd, isLoose }: Pick<Scene, 'system' | 'factors' | 'odd' | 'isLoose'>,
): Scene {
  const { tolerance, signalShare, faintest } = poseProblem(body, settings);
  return {
    system,
    factors,
    odd,
    isLoose,
    faintest,
    team,
    tolerance,
    signalShare,
    medium: settings.medium,
    regionNames: body.mesh.regionNames,
  };
}
