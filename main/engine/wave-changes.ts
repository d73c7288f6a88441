import type { ComplexArray } from '../../native/addon.js';
import { releaseLevel, type Level } from '../../solver/check/level.js';
import type { CheckRequest } from '../../solver/check/refinement.js';
import type { Scene } from '../../solver/field/solution.js';
import type { Job } from './job.js';
import type { Waves } from './many-waves.js';

/** What the check's first level adds to the far fields. The caller releases `level`. */
export async function waveChanges(
  job: Job,
  scene: Scene,
  { sources, receivers }: Waves,
  request: CheckRequest,
): Promise<{ changes: ComplexArray; level?: Level }> {
  const { level, batches, lanes } = await job.assisted(
    'planWaves',
    scene,
    sources,
    receivers,
    request,
  );
  const made = level.system.surface === request.first?.system.surface ? undefined : level;
  try {
    request.status.set([1, level.system.unknowns]);
    const count = sources.length / 3;
    if (lanes > 1 && job.threads > 1 && batches.length > 1) {
      // One wave makes the compressions with every thread's help, where the lanes would wait for them.
      const one = { ...batches[0], sources: batches[0].sources.slice(0, 3) };
      await job.assisted('batchChanges', scene, level, one, count);
    }
    const ofBases = new Map<number, ComplexArray>();
    await job.inLanes(batches, lanes, async (batch) => {
      const changes = await job.alone('batchChanges', scene, level, batch, count);
      batch.places.forEach((place, at) => ofBases.set(place, changes[at]));
    });
    const changes = await job.abortable('mixedChanges', scene, sources, receivers, ofBases);
    return { changes, level: made };
  } catch (error) {
    if (made) releaseLevel(made);
    throw error;
  }
}
