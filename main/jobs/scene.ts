import { signalShare, workingTolerance, type System } from '../../solver/equation/system.js';
import type { Factors } from '../../solver/factor/factors.js';
import type { Scene } from '../../solver/field/solution.js';
import type { Body } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import type { Job } from './job.js';

/** What a task of this job needs to solve with the factors. */
export function sceneOf(
  { team }: Job,
  { body, settings }: { body: Body; settings: Settings },
  { system, factors }: { system: System; factors: Factors },
): Scene {
  return {
    system,
    factors,
    team,
    tolerance: workingTolerance(settings, body.report.area),
    signalShare: signalShare(settings, body.report.area),
    medium: settings.medium,
    regionNames: body.mesh.regionNames,
  };
}
