import type { System } from '../../solver/equation/system.js';
import type { Factors } from '../../solver/factor/factors.js';
import type { Scene } from '../../solver/field/solution.js';
import type { Body } from '../../geometry/mesh.js';
import { poseProblem } from '../../solver/problem.js';
import type { Settings } from '../../solver/settings.js';
import type { Job } from './job.js';

/** What a task of this job needs to solve with the factors. */
export function sceneOf(
  { team }: Job,
  { body, settings }: { body: Body; settings: Settings },
  { system, factors }: { system: System; factors: Factors },
): Scene {
  const { tolerance, signalShare } = poseProblem(body, settings);
  return {
    system,
    factors,
    team,
    tolerance,
    signalShare,
    medium: settings.medium,
    regionNames: body.mesh.regionNames,
  };
}
